// The webview's end of the line to the extension.
import type { HostApi, HostCall, HostEvent, ToWebview } from "../shared/messages";

declare function acquireVsCodeApi(): { postMessage(call: HostCall): void; setState(state: unknown): void };

const vscode = acquireVsCodeApi();
const waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
const listeners = new Set<(event: HostEvent) => void>();
let calls = 0;

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  if (data.type === "diagram") {
    // VS Code hands this back when it restores the panel after a reload.
    vscode.setState(data.uri);
  }
  if (data.type !== "reply") {
    listeners.forEach((listener) => listener(data));
    return;
  }
  const call = waiting.get(data.call);
  waiting.delete(data.call);
  if (data.error === undefined) {
    call?.resolve(data.result);
  } else {
    call?.reject(new Error(data.error));
  }
});

export function ask<Method extends keyof HostApi>(
  method: Method,
  ...args: Parameters<HostApi[Method]>
): ReturnType<HostApi[Method]> {
  const call = ++calls;
  vscode.postMessage({ call, method, args });
  return new Promise<unknown>((resolve, reject) => waiting.set(call, { resolve, reject })) as ReturnType<
    HostApi[Method]
  >;
}

/** For calls whose failure the extension reports itself. */
export function tell<Method extends keyof HostApi>(method: Method, ...args: Parameters<HostApi[Method]>): void {
  vscode.postMessage({ call: ++calls, method, args });
}

/** Returns the function that ends the subscription. */
export function onHostEvent(listener: (event: HostEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

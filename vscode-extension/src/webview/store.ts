import { useLayoutEffect, useReducer } from "preact/hooks";

/** State that lives outside the components, because it must be current between two renders. */
export class Store {
  private readonly listeners = new Set<() => void>();

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  protected changed(): void {
    this.listeners.forEach((listener) => listener());
  }
}

/** Renders the component again whenever one of the stores changes. */
export function useStores(...stores: Store[]): void {
  const [, render] = useReducer((renders: number, by: number) => renders + by, 0);
  useLayoutEffect(() => {
    const ends = stores.map((store) => store.subscribe(() => render(1)));
    return () => ends.forEach((end) => end());
  }, stores);
}

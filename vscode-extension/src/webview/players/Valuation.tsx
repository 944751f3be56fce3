import type { JSX } from "preact";
import type { Still } from "./player";

/** The variables of a Data Petri net. */
export function Valuation({ variables }: { variables: Still["valuation"] }): JSX.Element | null {
  return variables.length === 0 ? null : (
    <ul class="valuation" aria-label="Variables">
      {variables.map(({ name, value, isWritten }) => (
        <li class={isWritten ? "written" : undefined} title={isWritten ? "Written in this step" : undefined}>
          {name} = {value}
        </li>
      ))}
    </ul>
  );
}

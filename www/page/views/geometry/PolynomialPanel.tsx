// The panel that holds a topic's polynomials, with the switch between min and max and a menu of
// examples.

import type { ComponentChildren } from "preact";
import { type Convention, mirrored } from "../../../wasm-geometry/tropiscope.js";
import { Panel } from "../../panels/Panel";
import { SegmentedControl } from "../../widgets/Choice";

/** Returns an example, which is written with min, as the same shape in the given convention. */
export function inConvention(text: string, convention: Convention): string {
  return convention === "min" ? text : mirrored({ text, convention: "min" });
}

interface Props<Example> {
  title: string;
  convention: Convention;
  /** The examples, by title. */
  examples: Record<string, Example>;
  onConvention(convention: Convention): void;
  onExample(example: Example): void;
  children: ComponentChildren;
}

export function PolynomialPanel<Example>(props: Props<Example>) {
  const { title, convention, examples, onConvention, onExample, children } = props;
  return (
    <Panel id="polynomial" title={title} class="column-panel inputs-panel">
      <div class="row">
        <SegmentedControl
          label="Tropical addition"
          value={convention}
          options={{ min: "min", max: "max" }}
          onChange={onConvention}
        />
        <select
          aria-label="Ready-made polynomials"
          value=""
          onChange={({ currentTarget: menu }) => {
            const example = examples[menu.value];
            menu.value = "";
            if (example) onExample(example);
          }}
        >
          <option value="" disabled>
            Examples…
          </option>
          {Object.keys(examples).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <div class="inputs">{children}</div>
    </Panel>
  );
}

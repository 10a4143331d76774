/** The layers, each with its role. */

import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";

import type { Layer, Role } from "../../engine/importWorker";
import { Select } from "../../widgets/Select";
import { colourOf, litColour, rankOf, ROLE_OPTIONS } from "./roles";

interface Props {
  layers: Layer[];
  pointed: Signal<string | null>;
  picked: Signal<string | null>;
  chooseRole: (name: string, role: Role) => void;
}

export function LayerList({ layers, pointed, picked, chooseRole }: Props): JSX.Element {
  const list = useRef<HTMLUListElement>(null);
  // A row stays in its place when its role changes, so that it is not pulled from under the hand.
  const order = useMemo(
    () =>
      [...layers.entries()]
        .sort(([, a], [, b]) => rankOf(a.role) - rankOf(b.role) || b.shapes - a.shapes)
        .map(([position]) => position),
    [layers.map(({ name }) => name).join("\n")],
  );
  useEffect(() => {
    list.current?.querySelector(".picked")?.scrollIntoView({ block: "nearest" });
  }, [picked.value]);
  return (
    <ul ref={list} class="layer-list" aria-label="Layers" style={{ "--picked": litColour() }}>
      {order
        .flatMap((position) => layers[position] ?? [])
        .map(({ name, role }) => (
          <li
            key={name}
            class={name === picked.value ? "picked" : ""}
            onPointerEnter={() => (pointed.value = name)}
            onPointerLeave={() => (pointed.value = null)}
            onClick={() => (picked.value = name)}
            onFocusIn={() => (picked.value = name)}
          >
            <i class="swatch" style={{ background: colourOf(role) }} />
            <span class="name" title={name}>
              {name}
            </span>
            <Select
              name={`Role of ${name}`}
              options={ROLE_OPTIONS}
              chosen={role}
              choose={(chosen) => chooseRole(name, chosen)}
            />
          </li>
        ))}
    </ul>
  );
}

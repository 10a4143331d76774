/** The examples, each with its plan and the question that it answers. */

import type { JSX } from "preact";

import { type Example, GALLERY } from "../state/examples";
import { openExample } from "../state/opening";
import { Group } from "../widgets/Group";
import { Thumbnail } from "./Thumbnail";

export function Gallery(): JSX.Element {
  return (
    <section class="gallery" aria-label="Examples">
      {GALLERY.map(({ title, examples }, position) => (
        <Group key={title} title={title} note={String(examples.length)} closed={position > 0} lazy>
          <ul>
            {examples.map((example) => (
              <Card key={example.id} {...example} />
            ))}
          </ul>
        </Group>
      ))}
    </section>
  );
}

function Card({ id, title, question, image, isStudy }: Example): JSX.Element {
  return (
    <li>
      <button
        aria-labelledby={`${id}-title`}
        aria-describedby={`${id}-question`}
        onClick={() => void openExample(id)}
      >
        <Thumbnail image={image} />
        <span id={`${id}-title`}>
          <b>{title}</b> {isStudy && <mark>Study</mark>}
        </span>
        <small id={`${id}-question`}>{question}</small>
      </button>
    </li>
  );
}

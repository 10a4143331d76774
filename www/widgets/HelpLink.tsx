import { CircleQuestionMark } from "lucide-preact";
import type { JSX } from "preact";

import { MANUAL, type Topic } from "../state/manual";

/** A quiet link to the manual. It opens in a new tab, so that a run or a study goes on. */
export function HelpLink({ topic }: { topic: Topic }): JSX.Element {
  const [address, title] = MANUAL[topic];
  return (
    <a class="help-link" href={address} target="_blank" title={`In the manual: ${title}`}>
      <CircleQuestionMark size={15} />
    </a>
  );
}

/** The downloads of a report, and the form of its title block. */

import type { JSX } from "preact";

import { desk } from "../engine/studyClient";
import type { TitleBlock } from "../generated/types";
import { pageAddress } from "../state/layout";
import { description, set } from "../state/scenario";
import { titleBlock } from "../state/study/title";
import { DownloadButton } from "../widgets/DownloadButton";
import { TextField } from "../widgets/TextField";

const FIELDS = [
  ["project", "Project", ""],
  ["client", "Client", ""],
  ["author", "Author", ""],
  ["date", "Date", "today"],
] as const;

interface Props {
  /** The files' name, without an ending. */
  stem: string;
  write: (page: string, title: TitleBlock) => Promise<string>;
}

export function ReportFiles({ stem, write }: Props): JSX.Element {
  const report = async () => write(pageAddress(), await titleBlock());
  return (
    <>
      <DownloadButton label="Save the report" name={`${stem}.html`} make={report} primary />
      <DownloadButton
        label="Figures and tables"
        name={`${stem}-figures-and-tables.zip`}
        make={async () => desk().reportParts(await report())}
      />
    </>
  );
}

export function TitleFields(): JSX.Element {
  return (
    <div class="title-block">
      {FIELDS.map(([key, label, blank]) => (
        <TextField
          key={key}
          lead={label}
          help=""
          saved={description.value?.scenario.report?.[key] ?? ""}
          blank={blank}
          isNumber={false}
          save={(typed) => set(`report.${key}`, JSON.stringify(typed.trim()), true)}
        />
      ))}
    </div>
  );
}

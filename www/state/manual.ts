/** Every address in the manual that the page links to, relative to the page. */

type Address = `manual/${"guide" | "method" | "reference"}/${string}.html${"" | `#${string}`}`;

export const MANUAL = {
  contents: ["manual/", "Contents"],
  start: ["manual/guide/start.html", "Getting started"],
  watching: ["manual/guide/page.html#run", "Watching a run"],
  review: ["manual/guide/page.html#reviewing-a-drawing", "Reviewing a drawing"],
  report: ["manual/guide/page.html#report", "Reports and downloads"],
  sharing: ["manual/guide/page.html#sharing", "Sharing"],
  plans: ["manual/guide/plans.html", "Plans"],
  importing: ["manual/guide/importing.html", "Importing"],
  floors: ["manual/guide/floors.html", "Floors, stairs and lifts"],
  fire: ["manual/guide/fire.html", "Fire and smoke"],
  ships: ["manual/guide/ships.html", "Ships"],
  people: ["manual/guide/people.html", "People"],
  journeys: ["manual/guide/journeys.html", "Journeys"],
  checking: ["manual/guide/checking.html", "Checking a result"],
  ending: ["manual/guide/checking.html#how-the-run-ended", "How the run ended"],
  diagnosis: ["manual/guide/checking.html#what-held-the-crowd-up", "What held the crowd up"],
  handCalculation: [
    "manual/guide/checking.html#compare-with-the-hand-calculation",
    "The hand calculation",
  ],
  margin: ["manual/guide/fire.html#read-the-verdict", "The verdict on a fire"],
  studies: ["manual/guide/studies.html", "Studies"],
  assessment: ["manual/guide/ships.html#imos-assessment", "IMO's assessment"],
  improving: ["manual/guide/improving.html", "Improving a design"],
  method: ["manual/method/how-it-works.html", "How it works"],
  models: ["manual/method/choosing-a-model.html", "Choosing a model"],
  validation: ["manual/validation.html", "Validation results"],
  limits: ["manual/method/limits.html", "Limits"],
  parameters: ["manual/reference/parameters.html", "Parameters"],
} as const satisfies Record<
  string,
  [address: Address | `manual/${"" | "validation.html"}`, title: string]
>;

export type Topic = keyof typeof MANUAL;

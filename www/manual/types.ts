/** The data that the manual's build leaves for its script. Addresses count from the manual's folder. */

/** The text under one heading, as search.json lists it. */
export interface Section {
  address: string;
  page: string;
  heading: string;
  text: string;
}

/** All files of the manual and a hash of their contents, as edition.json holds them. */
export interface Edition {
  hash: string;
  files: string[];
}

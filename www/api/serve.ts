#!/usr/bin/env node
/** The package's command: serves the page. */

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import sirv from "sirv";

import { addHeaders } from "./policy.js";

const USAGE = `Serves Muster's page, and prints its address.

usage: muster-serve [--port N] [--host ADDRESS]
  --port  4173 by default; 0 takes any that is free
  --host  localhost by default; 0.0.0.0 lets other machines in`;

function refuse(message: string): never {
  console.error(`error: ${message}`);
  process.exit(2);
}

function options(): { port: string; host: string; help?: boolean } {
  try {
    return parseArgs({
      options: {
        port: { type: "string", default: "4173" },
        host: { type: "string", default: "localhost" },
        help: { type: "boolean", short: "h" },
      },
    }).values;
  } catch (thrown) {
    return refuse(`${(thrown as Error).message}\n\n${USAGE}`);
  }
}

const { port, host, help } = options();
if (help) {
  console.log(USAGE);
  process.exit();
}
if (!/^\d+$/.test(port) || Number(port) > 65535)
  refuse(`--port is ${port}, but must be a number up to 65535.`);

const site = fileURLToPath(new URL("../../dist", import.meta.url));
const serveFile = sirv(site, { etag: true, maxAge: 0 });
const server = createServer((request, response) => {
  addHeaders(request, response);
  serveFile(request, response);
});
server.on("error", ({ message }) => refuse(`${message}. Try another --port or --host.`));
server.listen(Number(port), host, () => {
  const name = host.includes(":") ? `[${host}]` : host;
  console.log(`Muster is at http://${name}:${(server.address() as AddressInfo).port}/`);
});

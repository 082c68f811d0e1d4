// Just enough WebDriver to drive WebKit, which is Safari's engine, and Firefox. Playwright works only with its own builds
// of those.

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MILLISECONDS = 200;
const MOST_POLLS = 600;

/** Calls a function until it neither throws nor returns something false. */
export async function eventually(attempt) {
  let fault = new Error(`${attempt} stayed false`);
  for (let polls = 0; polls < MOST_POLLS; polls++) {
    const result = await attempt().catch((error) => void (fault = error));
    if (result) return result;
    await sleep(POLL_MILLISECONDS);
  }
  throw fault;
}

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a program with a home folder of its own, and ends it and its children after the test. */
function start(t, command, argumentsIn) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "shingler-browser-"));
  const child = spawn(command, argumentsIn(home), { stdio: "ignore", detached: true, env: { ...process.env, HOME: home } });
  t.after(async () => {
    process.kill(-child.pid, "SIGTERM");
    await once(child, "exit");
    fs.rmSync(home, { recursive: true, maxRetries: 10 });
  });
}

/** Neither driver can choose a folder. So its files are chosen, and given the paths that a browser gives them. */
export async function chooseFolder(browser, selector, folder) {
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => fs.statSync(path.join(folder, file)).isFile());
  const paths = files.map((file) => path.join(path.basename(folder), file));
  await browser.run(`const input = document.querySelector(${JSON.stringify(selector)});
    Object.assign(input, { multiple: true, webkitdirectory: false, id: "folder" });
    const name = () => ${JSON.stringify(paths)}.forEach((value, at) => Object.defineProperty(input.files[at], "webkitRelativePath", { value }));
    window.addEventListener("change", name, { capture: true, once: true });`);
  await browser.choose("#folder", files.map((file) => path.join(folder, file)).join("\n"));
}

export async function webkit(t) {
  const port = await freePort();
  start(t, "xvfb-run", () => ["--auto-servernum", "WebKitWebDriver", `--port=${port}`]);
  const post = async (route, body) => {
    const { value } = await (await fetch(`http://127.0.0.1:${port}/${route}`, { method: "POST", body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  const { sessionId } = await eventually(() => post("session", { capabilities: {} }));
  const send = (route, body) => post(`session/${sessionId}/${route}`, body);
  return {
    open: (url) => send("url", { url }),
    run: (script) => send("execute/sync", { script, args: [] }),
    async choose(selector, text) {
      const [id] = Object.values(await send("element", { using: "css selector", value: selector }));
      await send(`element/${id}/value`, { text });
    },
  };
}

/** Firefox speaks WebDriver's commands over its own protocol, Marionette: each message is its length, a colon and JSON. */
export async function firefox(t) {
  const port = await freePort();
  start(t, process.env.FIREFOX ?? "firefox-esr", (home) => {
    fs.writeFileSync(path.join(home, "user.js"), `user_pref("marionette.port", ${port});\n`);
    return ["--headless", "--marionette", "--offline", "--profile", home];
  });
  const socket = await eventually(async () => {
    const attempt = net.connect(port, "127.0.0.1");
    await once(attempt, "connect");
    return attempt;
  });
  const chunks = socket[Symbol.asyncIterator]();
  let received = Buffer.alloc(0);
  const receive = async () => {
    for (;;) {
      const start = received.indexOf(":") + 1;
      const end = start + Number.parseInt(received.toString("latin1", 0, start));
      if (received.length >= end) {
        const message = JSON.parse(received.toString("utf8", start, end));
        received = received.subarray(end);
        return message;
      }
      received = Buffer.concat([received, (await chunks.next()).value]);
    }
  };
  const send = async (command, parameters) => {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = await receive();
    if (error) throw new Error(`${error.error}: ${error.message}`);
    return result.value;
  };
  socket.unref();
  await receive();
  await send("NewSession", {});
  return {
    open: (url) => send("Navigate", { url }),
    run: (script) => send("ExecuteScript", { script, args: [] }),
    async choose(selector, text) {
      const [id] = Object.values(await send("FindElement", { using: "css selector", value: selector }));
      await send("ElementSendKeys", { id, text });
    },
  };
}

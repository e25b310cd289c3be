// A stand-in for a MongoDB server, on loopback: node server.mjs PORT TLS_PORT CERTIFICATE KEY
//
// It speaks OP_MSG and SCRAM-SHA-256, and leaves pipelines to mingo, so that what they mean is not ours to decide.
// Its numbers are JavaScript's: it cannot tell 3 from 3.0, nor hold all 64-bit integers.
import { createHmac, pbkdf2Sync, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import net from "node:net";
import tls from "node:tls";
import { Binary, Long, deserialize, serialize } from "bson";
import { aggregate } from "mingo";

/** @typedef {Record<string, any>} Doc */
/** @typedef {{ transcript?: string, salt?: Buffer, user?: string }} Session */

const BATCH = 1000;
/** @type {Map<string, Doc[]>} */
const collections = new Map();
/** @type {Map<number, Doc[]>} */
const cursors = new Map();
let lastCursor = 0;

/** @type {(code: number, errmsg: string) => Doc} */
const refusal = (code, errmsg) => ({ ok: 0, code, errmsg });
/** @type {(key: Buffer, text: string) => Buffer} */
const hmac = (key, text) => createHmac("sha256", key).update(text).digest();

/** @type {(key: string, ns: string, docs: Doc[]) => Doc} */
function page(key, ns, docs) {
  const id = docs.length > BATCH ? ++lastCursor : 0;
  if (id) cursors.set(id, docs.slice(BATCH));
  return { cursor: { id: Long.fromNumber(id), ns, [key]: docs.slice(0, BATCH) } };
}

/**
 * The one user is `tester` in `admin`. The client checks the server's signature, so a wrong password fails there.
 * @type {(command: Doc, session: Session) => Doc}
 */
function authenticate(command, session) {
  const message = command.payload.toString("utf8");
  /** @type {(text: string, done: boolean) => Doc} */
  const say = (text, done) => ({ conversationId: 1, done, payload: new Binary(Buffer.from(text)) });
  if (command.saslStart) {
    if (command.$db !== "admin" || !message.includes("n=tester,")) return refusal(18, "Authentication failed.");
    session.salt = randomBytes(16);
    const challenge = `r=${message.split(",r=")[1]}0,s=${session.salt.toString("base64")},i=4096`;
    session.transcript = `${message.slice(3)},${challenge}`;
    return say(challenge, false);
  }
  const salted = pbkdf2Sync(process.env.TEST_DB_PASSWORD ?? "", session.salt ?? "", 4096, 32, "sha256");
  const signature = hmac(hmac(salted, "Server Key"), `${session.transcript},${message.split(",p=")[0]}`);
  session.user = "tester";
  return say(`v=${signature.toString("base64")}`, true);
}

/** @type {(command: Doc, session: Session) => Doc} */
function answer(command, session) {
  const [verb] = Object.keys(command);
  const ns = `${command.$db}.${command[verb]}`;
  if (["hello", "ismaster"].includes(verb.toLowerCase())) {
    const sizes = { maxBsonObjectSize: 16 << 20, maxMessageSizeBytes: 48e6, maxWriteBatchSize: 1e5 };
    const roles = { ismaster: true, isWritablePrimary: true, saslSupportedMechs: ["SCRAM-SHA-256"] };
    return { ...sizes, ...roles, minWireVersion: 0, maxWireVersion: 21 };
  }
  if (verb.startsWith("sasl")) return authenticate(command, session);
  if (!session.user) return refusal(13, `Command ${verb} requires authentication`);
  switch (verb) {
    case "drop":
      collections.delete(ns);
      return {};
    case "insert":
      collections.set(ns, (collections.get(ns) ?? []).concat(command.documents));
      return { n: command.documents.length };
    case "listCollections": {
      const { name } = command.filter;
      return page("firstBatch", ns, collections.has(`${command.$db}.${name}`) ? [{ name, type: "collection" }] : []);
    }
    case "aggregate":
      if (command.collation?.locale !== "simple") return refusal(2, "the collection's own collation would apply");
      return page("firstBatch", ns, aggregate(collections.get(ns) ?? [], command.pipeline));
    case "getMore":
      return page("nextBatch", `${command.$db}.${command.collection}`, cursors.get(command.getMore) ?? []);
    default:
      return refusal(59, `no such command: ${verb}`);
  }
}

/**
 * The command in an OP_MSG: its body, and any sequences of documents.
 * @type {(message: Buffer) => Doc}
 */
function parse(message) {
  /** @type {[Doc, Doc]} */
  let [body, sequences] = [{}, {}];
  for (let at = 20; at < message.length; ) {
    const section = message.subarray(at + 1, at + 1 + message.readInt32LE(at + 1));
    if (message[at] === 0) {
      body = deserialize(section);
    } else {
      const end = section.indexOf(0, 4);
      /** @type {Doc[]} */
      const docs = (sequences[section.toString("utf8", 4, end)] = []);
      for (let next = end + 1; next < section.length; next += section.readInt32LE(next)) {
        docs.push(deserialize(section.subarray(next, next + section.readInt32LE(next))));
      }
    }
    at += 1 + section.length;
  }
  return { ...body, ...sequences };
}

/** @type {(socket: net.Socket) => void} */
function serve(socket) {
  /** @type {Session} */
  const session = {};
  let pending = Buffer.alloc(0);
  socket.on("error", () => socket.destroy());
  socket.on("data", (/** @type {Buffer} */ data) => {
    pending = Buffer.concat([pending, data]);
    if (pending.length >= 16 && pending.readInt32LE(12) !== 2013) return void socket.destroy();
    if (pending.length < 16 || pending.length < pending.readInt32LE(0)) return;
    let reply;
    try {
      reply = serialize({ ok: 1, ...answer(parse(pending), session) });
    } catch (error) {
      reply = serialize(refusal(8, String(error)));
    }
    const header = Buffer.alloc(21);
    [header.length + reply.length, 0, pending.readInt32LE(4), 2013].forEach((word, at) => header.writeInt32LE(word, 4 * at));
    pending = Buffer.alloc(0);
    socket.write(Buffer.concat([header, reply]));
  });
}

const [port, tlsPort, certificate, key] = process.argv.slice(2);
net.createServer(serve).listen(Number(port), "127.0.0.1", () => {
  const secure = tls.createServer({ cert: readFileSync(certificate), key: readFileSync(key) }, serve);
  secure.listen(Number(tlsPort), "127.0.0.1", () => console.log("listening"));
});

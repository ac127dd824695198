// Reads and writes documents with the JavaScript libraries on behalf of the Rust tests. `peer.rs` starts this script.
//
// Each line of input is a request, and gets one line in reply. `data.rs` defines the notation for values.

import { createInterface } from 'node:readline'
import * as dagJson from '@ipld/dag-json'
import { CID } from 'multiformats'
import tjsonModule from 'tjson-js'

const tjson = tjsonModule.default

const libraries = {
  DagJson: { read: dagJson.parse, write: dagJson.format },
  // The argument `false` tells `tjson-js` that the text is an ordinary string, not a string of UTF-8 bytes.
  Tjson: { read: (text) => tjson.parse(text, false), write: (value) => tjson.stringify(value, 0, false) }
}

const fromData = ({ kind, value }) => builders[kind](value)

const builders = {
  Null: () => null,
  Bool: Boolean,
  Number,
  BigInt,
  String,
  Bytes: (bytes) => Uint8Array.from(bytes),
  Link: (bytes) => CID.decode(Uint8Array.from(bytes)),
  Date: (milliseconds) => new Date(milliseconds),
  List: (elements) => elements.map(fromData),
  Set: (members) => new Set(members.map(fromData)),
  // The keys arrive sorted. Reverse them, so that the output is sorted only if the library sorts it.
  Map: (members) => Object.fromEntries(Object.entries(members).reverse().map(([key, data]) => [key, fromData(data)]))
}

function toData (value) {
  if (value === null) return { kind: 'Null' }
  if (typeof value === 'boolean') return { kind: 'Bool', value }
  if (typeof value === 'number') return { kind: 'Number', value: Object.is(value, -0) ? '-0' : String(value) }
  if (typeof value === 'bigint') return { kind: 'BigInt', value: String(value) }
  // A Rust string cannot hold a lone surrogate.
  if (typeof value === 'string') return { kind: 'String', value: value.toWellFormed() }
  if (value instanceof Uint8Array) return { kind: 'Bytes', value: [...value] }
  if (value instanceof CID) return { kind: 'Link', value: [...value.bytes] }
  if (value instanceof Date) return { kind: 'Date', value: Number.isNaN(value.getTime()) ? null : value.getTime() }
  if (value instanceof Set) return { kind: 'Set', value: [...value].map(toData) }
  if (Array.isArray(value)) return { kind: 'List', value: value.map(toData) }
  return { kind: 'Map', value: Object.fromEntries(Object.entries(value).map(([key, member]) => [key, toData(member)])) }
}

// Calls the library, and turns its exception into an `Err` reply. `present` runs outside the `try`, so that a bug in
// this script ends the process and fails the test.
function attempt (action, input, present = (output) => output) {
  let output
  try {
    output = action(input)
  } catch (error) {
    return { Err: error.message }
  }
  return { Ok: present(output) }
}

for await (const line of createInterface({ input: process.stdin })) {
  const [name, { Read: text, Write: data }] = JSON.parse(line)
  const library = libraries[name]
  const reply = data ? attempt(library.write, fromData(data)) : attempt(library.read, text, toData)
  process.stdout.write(JSON.stringify(reply) + '\n')
}

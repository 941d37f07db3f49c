// A request's bytes to a tree of elements. saxes expands no entity but XML's own five, and fetches nothing.

import { SaxesParser } from "saxes";
import { causeOf } from "../../errors.js";
import { LostError } from "../lost-error.js";

export interface XmlElement {
  namespace: string;
  /** Without its prefix. */
  name: string;
  attributes: Record<string, { value: string } | undefined>;
  children: XmlElement[];
  text: string;
}

/** LoST's deepest shape needs 8. */
const MAX_DEPTH = 32;
const MAX_CAUSE_LENGTH = 200;

const UTF_8 = new TextDecoder("utf-8", { fatal: true });
const UTF_16LE = new TextDecoder("utf-16le", { fatal: true });

class TreeReader {
  private readonly parser = new SaxesParser({ xmlns: true });
  /** The document, and then each element that has not been closed. */
  private open: XmlElement[] = [];

  constructor() {
    const addText = (text: string): void => {
      this.open[this.open.length - 1].text += text;
    };
    this.parser.on("doctype", () => {
      throw new LostError("badRequest", "A request may not have a DTD. Remove its DOCTYPE.");
    });
    this.parser.on("opentag", ({ uri, local, attributes }) => {
      const { open } = this;
      if (open.length > MAX_DEPTH)
        throw new LostError("badRequest", `Elements are nested more than ${MAX_DEPTH} deep.`);
      const element = { namespace: uri, name: local, attributes, children: [], text: "" };
      open[open.length - 1].children.push(element);
      open.push(element);
    });
    this.parser.on("closetag", () => this.open.pop());
    this.parser.on("text", addText);
    this.parser.on("cdata", addText);
  }

  read(text: string): XmlElement {
    const document: XmlElement = { namespace: "", name: "", attributes: {}, children: [], text: "" };
    this.open = [document];
    this.parser.write(text).close();
    return document.children[0];
  }
}

/** Making one takes as long as reading a request, so it is kept until a request stops it halfway. */
let reader = new TreeReader();

export function parseXml(bytes: Uint8Array): XmlElement {
  // Clients that fill in a template often leave a blank line before the XML declaration.
  const text = decode(bytes).trimStart();
  try {
    return reader.read(text);
  } catch (error) {
    reader = new TreeReader();
    if (error instanceof LostError) throw error;
    throw new LostError("badRequest", `It is not well-formed XML: ${causeOf(error).slice(0, MAX_CAUSE_LENGTH)}`);
  }
}

/** UTF-16 shows in its byte order mark, or in the zero byte of its first character. */
function decode(bytes: Uint8Array): string {
  const [first, second] = [bytes[0], bytes[1]];
  try {
    if (first === 0xfe || first === 0) return UTF_16LE.decode(Buffer.from(bytes).swap16());
    return (first === 0xff || second === 0 ? UTF_16LE : UTF_8).decode(bytes);
  } catch {
    throw new LostError("badRequest", "It is neither UTF-8 nor UTF-16.");
  }
}

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  return attributes[name]?.value.trim();
}

/** The child of that name, in any namespace. Two would leave the meaning in doubt. */
export function childOf(
  parent: XmlElement,
  name: string,
  isWanted?: (child: XmlElement) => boolean,
): XmlElement | undefined {
  const found = parent.children.filter((child) => child.name === name && (isWanted?.(child) ?? true));
  if (found.length > 1) throw new LostError("badRequest", `${parent.name} may have only one ${name}.`);
  return found.at(0);
}

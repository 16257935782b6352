// Finds what a Rust file imports from its own crate, for the tests of the layers.

/** Returns the code without its comments and without the contents of its string literals. */
function withoutCommentsAndStrings(source) {
  const literalOrComment =
    /r(#+)".*?"\1|'(?:\\.|[^\\'])'|"(?:\\.|[^\\"])*"|\/\/[^\n]*|\/\*.*?\*\//gs;
  return source.replace(literalOrComment, " ");
}

/**
 * Returns each path in a `use` tree as a list of segments, with the name that the path binds.
 * For example, `a::{b, c::d as e}` gives `a::b` named `b`, and `a::c::d` named `e`.
 */
function expandUseTree(tree) {
  const tokens = tree.match(/\w+|[{},*]/g);
  const [imports, prefixes] = [[], [[]]];
  let [segments, alias] = [[], undefined];
  const endPath = () => {
    const path = [...prefixes.at(-1), ...segments];
    if (path.length > 1 && path.at(-1) === "self") path.pop();
    if (segments.length > 0) imports.push({ path, name: alias ?? path.at(-1) });
    [segments, alias] = [[], undefined];
  };
  while (tokens.length > 0) {
    const token = tokens.shift();
    if (token === "{") {
      prefixes.push([...prefixes.at(-1), ...segments]);
      segments = [];
    } else if (token === "}") {
      endPath();
      prefixes.pop();
    } else if (token === ",") endPath();
    else if (token === "as") alias = tokens.shift();
    else segments.push(token);
  }
  endPath();
  return imports;
}

/** Returns a file's module path: `["fst", "ctc"]` for `src/fst/ctc.rs`, and `[]` for `src/lib.rs`. */
export function modulePathOf(file) {
  const segments = file.replace(/\.rs$/, "").split("/").slice(1);
  return segments.filter((segment) => segment !== "mod" && segment !== "lib");
}

/**
 * Returns the paths into the crate that a file names, in `use` declarations and in expressions.
 * Each path starts at the crate's root. A path from a `use` also has the name that it binds.
 */
export function crateImports(file, source) {
  const code = withoutCommentsAndStrings(source);
  const useDeclaration = /\buse\s+([^;<]+);/g;
  const declared = [...code.matchAll(useDeclaration)].flatMap(([, tree]) => expandUseTree(tree));
  const inExpressions = code.replace(useDeclaration, "").match(/\b(crate|super)(::\w+)+/g) ?? [];
  const children = Array.from(code.matchAll(/\bmod (\w+);/g), ([, name]) => name);

  const all = [...declared, ...inExpressions.map((path) => ({ path: path.split("::") }))];
  return all.flatMap(({ path, name }) => {
    if (!["crate", "super", "self", ...children].includes(path[0])) return [];
    let absolute = modulePathOf(file);
    for (const segment of path) {
      if (segment === "crate") absolute = [];
      else if (segment === "super") absolute.pop();
      else if (segment !== "self") absolute.push(segment);
    }
    return [{ path: absolute, name }];
  });
}

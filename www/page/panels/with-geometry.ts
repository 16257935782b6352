// Loads the module of the geometric figures together with the code that draws them.

/** Resolves to a view's code once the WebAssembly module of the geometric figures has loaded too. */
export async function withGeometry<Code>(code: Promise<Code>): Promise<Code> {
  const figures = import("./GeometryPlot").then(({ loadGeometry }) => loadGeometry());
  return (await Promise.all([code, figures]))[0];
}

/** The bundler and the test runner both import a `.mez` file as its text. */
declare module '*.mez?raw' {
  const text: string;
  export default text;
}

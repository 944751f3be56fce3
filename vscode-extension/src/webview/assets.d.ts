declare module "*.css";

declare module "*.min.js" {
  const source: string;
  export default source;
}

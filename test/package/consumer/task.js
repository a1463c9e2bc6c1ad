import { query } from "ambic/analysis";

export default ({ ast }) => query(ast, "FunctionDefinition").map(({ name }) => name);

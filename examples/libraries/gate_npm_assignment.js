// Assignment solvers from npm, named by the argument. Install them where Node.js looks.
//
//   matchcheck fuzz --cmd "node gate_npm_assignment.js munkres" --assignment
//   matchcheck fuzz --cmd "node gate_npm_assignment.js munkres-js" --assignment --complete
const readline = require("node:readline");

const exported = require(process.argv[2]);
const solve = exported.munkres ?? exported;
let costs = [];

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [command, ...words] = line.split(" ");
  if (command === "#") {
    const { rows, columns } = Object.fromEntries(words.map((word) => word.split("=")));
    costs = Array.from({ length: rows }, () => Array(Number(columns)).fill(Infinity));
  } else if (command === "1") {
    const [u, v, weight] = words.map(Number);
    costs[u >> 1][v >> 1] = weight;
  } else if (command === "?") {
    const cells = solve(costs);
    if (cells.some(([i, j]) => costs[i][j] === Infinity)) console.log("! infeasible");
    else console.log(`= ${cells.map(([i, j]) => `${2 * i} ${2 * j + 1}`).join(" ")}`);
  }
});

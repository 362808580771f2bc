// The protocol in JavaScript, around a greedy maximal matching. Put your own code in its place.
// It answers with the mates that changed, which is quicker on large graphs.
//
//   matchcheck fuzz --cmd "node examples/adapter.js" --maximal --ratio 2
const readline = require("node:readline");

let neighbours = [];
let mate = [];
const changed = new Set();

function setMate(u, v) {
  mate[u] = v;
  changed.add(u);
}

function settle(u) {
  for (const v of neighbours[u]) {
    if (mate[u] < 0 && mate[v] < 0) {
      setMate(u, v);
      setMate(v, u);
    }
  }
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [command, ...words] = line.split(" ");
  const [u, v] = words.map(Number); // in a weighted run, the weight follows
  if (command === "#") {
    neighbours = Array.from({ length: u }, () => new Set());
    mate = new Array(u).fill(-1);
    changed.clear();
  } else if (command === "1") {
    neighbours[u].add(v);
    neighbours[v].add(u);
    settle(u);
  } else if (command === "0") {
    neighbours[u].delete(v);
    neighbours[v].delete(u);
    if (mate[u] === v) {
      setMate(u, -1);
      setMate(v, -1);
      settle(u);
      settle(v);
    }
  } else if (command === "?") {
    console.log(["~", ...[...changed].map((w) => `${w} ${mate[w]}`)].join(" "));
    changed.clear();
  }
});

// The protocol in C++, around a greedy maximal matching. Put your own code in its place.
//
//   g++ -O2 -o adapter examples/adapter.cpp
//   matchcheck fuzz --cmd ./adapter --maximal --ratio 2
#include <iostream>
#include <set>
#include <sstream>
#include <string>
#include <vector>

struct Matcher {
  std::vector<std::set<int>> neighbours;
  std::vector<int> mate;

  explicit Matcher(int vertices) : neighbours(vertices), mate(vertices, -1) {}

  void insert(int u, int v) {
    neighbours[u].insert(v);
    neighbours[v].insert(u);
    settle(u);
  }

  void erase(int u, int v) {
    neighbours[u].erase(v);
    neighbours[v].erase(u);
    if (mate[u] != v) return;
    mate[u] = mate[v] = -1;
    settle(u);
    settle(v);
  }

  void settle(int u) {
    for (int v : neighbours[u])
      if (mate[u] < 0 && mate[v] < 0) mate[u] = v, mate[v] = u;
  }
};

int main() {
  std::ios::sync_with_stdio(false);
  Matcher matcher(0);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    char command = 0;
    int u = 0, v = 0;
    words >> command >> u >> v;  // in a weighted run, the weight follows
    if (command == '#') matcher = Matcher(u);
    if (command == '1') matcher.insert(u, v);
    if (command == '0') matcher.erase(u, v);
    if (command == '?') {
      std::cout << '=';
      for (int w = 0; w < static_cast<int>(matcher.mate.size()); ++w)
        if (w < matcher.mate[w]) std::cout << ' ' << w << ' ' << matcher.mate[w];
      std::cout << std::endl;  // endl flushes
    }
  }
}

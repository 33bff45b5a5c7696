// Counts what a rank receives as the ranks grow in number, each with 16 by 16 squares of degree 1.
// Threads play the ranks. Give `two` as the argument to leave out the peers' third function.
#include "../libsiac/support/weak_scaling.h"

#include <cstdio>

int main(int argc, char** argv) try {
  using namespace weak_scaling;
  const auto pass =
      argc > 1 && std::string(argv[1]) == "two" ? Processes::Pass::Lacking : Processes::Pass::Given;
  std::printf("%-14s %5s  %-10s %9s %9s %13s\n", "mesh", "ranks", "stage", "messages", "kB",
              "busiest's kB");
  for (const Mesh mesh : {Blocks, Squares, Triangles}) {
    for (const std::array<int, 2> tiles : {std::array{4, 2}, {8, 8}, {32, 16}}) {
      const int ranks = tiles[0] * tiles[1];
      const Outcome outcome = Run({mesh, tiles, 16}, ranks, pass);
      for (int stage = 0; stage < StageCount; ++stage) {
        std::printf("%-14s %5d  %-10s %9.0f %9.1f %13.1f\n", MeshNames[mesh], ranks,
                    StageNames[stage], outcome.traffic[stage].messages,
                    outcome.traffic[stage].bytes / 1e3, outcome.mostBytes[stage] / 1e3);
      }
      (void)std::fflush(stdout);
    }
  }
  return 0;
} catch (const std::exception& failure) {
  (void)std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

#include "table.h"

#include <cstdio>
#include <exception>

int main(int count, char** arguments) try {
  return tables::RunTool(tables::AllTables(), {arguments + 1, arguments + count});
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 2;
}

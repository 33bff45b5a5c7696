#ifndef SIAC_TESTS_GKYL_FUZZER_H
#define SIAC_TESTS_GKYL_FUZZER_H

#include <cstddef>
#include <cstdint>

// Opens and reads the bytes as a .gkyl file, and aborts if the reader breaks a promise. Returns
// whether they opened without overrides.
bool ExerciseGkyl(const uint8_t* data, size_t size);

#endif

// The references are computed in long doubles, and are less exact where those are no wider than
// doubles: on Apple's processors, and in Windows' programs, which set that at run time.
#ifndef SIAC_TESTS_PRECISION_H
#define SIAC_TESTS_PRECISION_H

// How many times its usual tolerance a comparison with a reference of high degree gets.
inline double ReferenceSlack() {
  const volatile long double tiny = 0x1p-60L;
  return 1 + tiny > 1 ? 1 : 20;
}

#endif

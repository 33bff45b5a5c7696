#ifndef SIAC_BASE_UNROLL_H
#define SIAC_BASE_UNROLL_H

/* Calls an inline function with a node count as its last argument, which is a constant in the
 * common cases, so that the compiler unrolls the loops over nodes. */
#define SIAC_CALL_UNROLLED(count, function, ...)                                                   \
  ((count) == 3   ? function(__VA_ARGS__, 3)                                                       \
   : (count) == 4 ? function(__VA_ARGS__, 4)                                                       \
   : (count) == 5 ? function(__VA_ARGS__, 5)                                                       \
   : (count) == 6 ? function(__VA_ARGS__, 6)                                                       \
   : (count) == 7 ? function(__VA_ARGS__, 7)                                                       \
   : (count) == 8 ? function(__VA_ARGS__, 8)                                                       \
                  : function(__VA_ARGS__, (count)))

#define SIAC_UNROLLED static inline __attribute__((always_inline))

#endif

/* With -mlong-double-64, a long double is a double, but the C library's functions of long doubles
 * still expect 80 bits. These declarations send their calls to the functions of doubles. */
#define AS_FOR_DOUBLE(name, ...) long double name##l(__VA_ARGS__) __asm__(#name)

AS_FOR_DOUBLE(acos, long double);
AS_FOR_DOUBLE(cos, long double);
AS_FOR_DOUBLE(floor, long double);
AS_FOR_DOUBLE(fmax, long double, long double);
AS_FOR_DOUBLE(fmin, long double, long double);
AS_FOR_DOUBLE(ldexp, long double, int);
AS_FOR_DOUBLE(pow, long double, long double);
AS_FOR_DOUBLE(sin, long double);
AS_FOR_DOUBLE(sqrt, long double);

/* glibc 2.29 gave these functions new versions that only report errors in another way. Asking for
 * the first ones lets the library load on older systems, such as the many clusters with 2.28. */
#ifdef __x86_64__
__asm__(".symver exp, exp@GLIBC_2.2.5");
__asm__(".symver exp2, exp2@GLIBC_2.2.5");
__asm__(".symver log, log@GLIBC_2.2.5");
__asm__(".symver log2, log2@GLIBC_2.2.5");
__asm__(".symver pow, pow@GLIBC_2.2.5");
#endif

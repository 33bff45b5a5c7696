/* Linkage of the public functions. */
#ifndef SIAC_EXPORT_H
#define SIAC_EXPORT_H

#if defined(__GNUC__)
#define SIAC_API __attribute__((visibility("default")))
#else
#define SIAC_API
#endif

#ifdef __cplusplus
#define SIAC_BEGIN_DECLARATIONS extern "C" {
#define SIAC_END_DECLARATIONS }
#else
#define SIAC_BEGIN_DECLARATIONS
#define SIAC_END_DECLARATIONS
#endif

#endif

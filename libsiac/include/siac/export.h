/* Linkage of the public functions. */
#ifndef SIAC_EXPORT_H
#define SIAC_EXPORT_H

/* A program calls a DLL's functions through the import library, and so needs no mark on them. */
#if defined(_WIN32) && defined(SIAC_BUILDING_DLL)
#define SIAC_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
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

/* Preloaded into a ParaView that cannot read appended data.
 *
 * VTK feeds expat the <AppendedData> tag in scraps, and expects to hear of it at once. A newer
 * expat waits for more text, and so is handed the binary data. This turns that waiting off, through
 * expat's own switch. */
#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

void* XML_ParserCreate(const char* encoding);

void* XML_ParserCreate(const char* encoding) {
  /* RTLD_NEXT would miss an expat that came in with a privately loaded library. */
  void* expat = dlopen("libexpat.so.1", RTLD_LAZY);
  if (!expat) {
    return NULL;
  }
  void* symbols[] = {dlsym(expat, "XML_ParserCreate"),
                     dlsym(expat, "XML_SetReparseDeferralEnabled")};
  void* (*create)(const char*) = NULL;
  unsigned char (*set_deferral)(void*, unsigned char) = NULL;
  memcpy(&create, &symbols[0], sizeof create);
  memcpy(&set_deferral, &symbols[1], sizeof set_deferral);
  void* parser = create ? create(encoding) : NULL;
  if (parser && set_deferral) {
    set_deferral(parser, 0);
  }
  return parser;
}

/* msgpack-c allocates for as many entries as an array or a map claims, before it has seen any, so
 * five bytes can cost it gigabytes; and it gives up on deep nesting. Containers are therefore
 * stepped over here, and msgpack-c decodes the scalars. */
#include "import/gkyl/metadata.h"

#include "base/error.h"
#include "base/integers.h"

#include <math.h>
#include <msgpack.h>
#include <stdio.h>

typedef struct scanner {
  const unsigned char* next;
  const unsigned char* end;
} scanner;

typedef enum token_kind { TOKEN_BROKEN, TOKEN_SCALAR, TOKEN_ARRAY, TOKEN_MAP } token_kind;

/* What follows a marker byte: a big-endian length, then fixed bytes, then that many items. */
typedef struct token_format {
  token_kind kind;
  int length_bytes;
  int fixed_bytes;
  int64_t length; /* where the marker itself holds it */
} token_format;

static token_format format_of(int marker) {
  if (marker <= 0x7f || marker >= 0xe0) {
    return (token_format){.kind = TOKEN_SCALAR};
  }
  if (marker <= 0x9f) {
    return (token_format){.kind = marker <= 0x8f ? TOKEN_MAP : TOKEN_ARRAY, .length = marker & 15};
  }
  if (marker <= 0xbf) {
    return (token_format){.kind = TOKEN_SCALAR, .length = marker & 31};
  }
  if (marker >= 0xdc) {
    return (token_format){.kind = marker >= 0xde ? TOKEN_MAP : TOKEN_ARRAY,
                          .length_bytes = marker & 1 ? 4 : 2};
  }
  /* From 0xc0: nil, unused, booleans, binaries, extensions, reals, integers, extensions, strings */
  static const unsigned char length_bytes[] = {0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 0, 0, 0, 0,
                                               0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4};
  static const unsigned char fixed_bytes[] = {0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 4,  8, 1, 2,
                                              4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17, 0, 0, 0};
  return (token_format){.kind = marker == 0xc1 ? TOKEN_BROKEN : TOKEN_SCALAR,
                        .length_bytes = length_bytes[marker - 0xc0],
                        .fixed_bytes = fixed_bytes[marker - 0xc0]};
}

/* Steps over a scalar or the head of a container, and counts the values directly inside it. */
static token_kind skip_token(scanner* scan, int64_t* children) {
  if (scan->next == scan->end) {
    return TOKEN_BROKEN;
  }
  token_format format = format_of(*scan->next++);
  if (format.length_bytes > scan->end - scan->next) {
    return TOKEN_BROKEN;
  }
  for (int i = 0; i < format.length_bytes; ++i) {
    format.length = format.length * 256 + *scan->next++;
  }
  const int64_t least_bytes = format.fixed_bytes + format.length * (1 + (format.kind == TOKEN_MAP));
  if (least_bytes > scan->end - scan->next) {
    return TOKEN_BROKEN;
  }
  *children = format.kind == TOKEN_SCALAR ? 0 : least_bytes;
  scan->next += least_bytes - *children;
  return format.kind;
}

/* Steps over a value with all that it contains. */
static token_kind skip_value(scanner* scan) {
  int64_t pending = 0;
  const token_kind kind = skip_token(scan, &pending);
  while (pending > 0) {
    int64_t children = 0;
    if (pending > scan->end - scan->next || skip_token(scan, &children) == TOKEN_BROKEN) {
      return TOKEN_BROKEN;
    }
    pending += children - 1;
  }
  return kind;
}

/* Strings point into the scanned bytes, and a container becomes an empty array. */
static msgpack_unpack_return next_value(scanner* scan, msgpack_object* value) {
  const unsigned char* start = scan->next;
  const token_kind kind = skip_value(scan);
  *value = (msgpack_object){.type = MSGPACK_OBJECT_ARRAY};
  if (kind != TOKEN_SCALAR) {
    return kind == TOKEN_BROKEN ? MSGPACK_UNPACK_PARSE_ERROR : MSGPACK_UNPACK_SUCCESS;
  }
  msgpack_unpacked unpacked;
  msgpack_unpacked_init(&unpacked);
  const msgpack_unpack_return result =
      msgpack_unpack_next(&unpacked, (const char*)start, (size_t)(scan->next - start), NULL);
  *value = unpacked.data;
  msgpack_unpacked_destroy(&unpacked);
  return result;
}

static msgpack_object_str text_of(msgpack_object value) {
  if (value.type == MSGPACK_OBJECT_BIN) {
    return (msgpack_object_str){.size = value.via.bin.size, .ptr = value.via.bin.ptr};
  }
  return value.type == MSGPACK_OBJECT_STR ? value.via.str : (msgpack_object_str){.ptr = ""};
}

static bool is(msgpack_object value, const char* word) {
  const msgpack_object_str text = text_of(value);
  return text.size == strlen(word) && memcmp(text.ptr, word, text.size) == 0;
}

/* NaN for anything but a finite number. */
static double real_of(msgpack_object value) {
  switch (value.type) {
  case MSGPACK_OBJECT_POSITIVE_INTEGER:
    return (double)value.via.u64;
  case MSGPACK_OBJECT_NEGATIVE_INTEGER:
    return (double)value.via.i64;
  case MSGPACK_OBJECT_FLOAT32:
  case MSGPACK_OBJECT_FLOAT64:
    return isfinite(value.via.f64) ? value.via.f64 : NAN;
  default:
    return NAN;
  }
}

/* -1 for anything but a whole number from 0. */
static int64_t count_of(msgpack_object value) {
  const double real = real_of(value);
  return real >= 0.0 && real <= 0x1p53 && real == floor(real) ? (int64_t)real : -1;
}

static void set_flaw(siac_gkyl_metadata* metadata, const char* flaw) {
  (void)snprintf(metadata->flaw, sizeof metadata->flaw, "%s", flaw);
}

static void take_degree(siac_gkyl_metadata* metadata, msgpack_object value) {
  const int64_t degree = count_of(value);
  if (degree < 0 || degree > SIAC_MAX_DEGREE) {
    (void)snprintf(metadata->flaw, sizeof metadata->flaw,
                   "give a degree that is no whole number from 0 to %d", SIAC_MAX_DEGREE);
  } else if (metadata->degree >= 0 && metadata->degree != degree) {
    set_flaw(metadata, "give two different degrees");
  } else {
    metadata->degree = degree;
  }
}

static void flag_unknown_basis(siac_gkyl_metadata* metadata, msgpack_object_str text) {
  char name[33] = "";
  for (int64_t i = 0; i < siac_min(text.size, sizeof name - 1); ++i) {
    name[i] = text.ptr[i] >= ' ' && text.ptr[i] <= '~' ? text.ptr[i] : '?';
  }
  (void)snprintf(metadata->flaw, sizeof metadata->flaw, "name an unknown basis, \"%s\"", name);
}

static void take_basis(siac_gkyl_metadata* metadata, msgpack_object value) {
  static const char* const names[] = {[SIAC_GKYL_SERENDIPITY] = "serendipity",
                                      [SIAC_GKYL_TENSOR] = "tensor",
                                      [SIAC_GKYL_MAXIMAL_ORDER] = "maximal-order",
                                      [SIAC_GKYL_HYBRID] = "hybrid",
                                      [SIAC_GKYL_GYROKINETIC_HYBRID] = "gkhybrid"};
  siac_gkyl_basis basis = SIAC_GKYL_GYROKINETIC_HYBRID;
  while (basis != SIAC_GKYL_AUTO && !is(value, names[basis])) {
    --basis;
  }
  if (basis == SIAC_GKYL_AUTO) {
    flag_unknown_basis(metadata, text_of(value));
  } else if (metadata->basis != SIAC_GKYL_AUTO && metadata->basis != basis) {
    set_flaw(metadata, "name two different bases");
  } else {
    metadata->basis = basis;
  }
}

static void take_entry(siac_gkyl_metadata* metadata, msgpack_object key, msgpack_object value) {
  if (value.type == MSGPACK_OBJECT_NIL) {
    return;
  }
  if (is(key, "polyOrder") || is(key, "poly_order")) {
    take_degree(metadata, value);
  } else if (is(key, "basisType") || is(key, "basis_type")) {
    take_basis(metadata, value);
  } else if (is(key, "time")) {
    metadata->time = real_of(value);
  } else if (is(key, "frame")) {
    metadata->frame = count_of(value);
  } else if (is(key, "cdim") || is(key, "num_cdim")) {
    metadata->space_dimensions = count_of(value);
  } else if (is(key, "vdim") || is(key, "num_vdim")) {
    metadata->velocity_dimensions = count_of(value);
  } else if (is(key, "value_form")) {
    metadata->nodal = !is(value, "modal");
  } else if (is(key, "interpolated")) {
    metadata->interpolated =
        value.type == MSGPACK_OBJECT_BOOLEAN ? value.via.boolean : count_of(value) != 0;
  }
}

static msgpack_unpack_return take_map(scanner* scan, siac_gkyl_metadata* metadata) {
  int64_t children = 0;
  if (skip_token(scan, &children) != TOKEN_MAP) {
    return MSGPACK_UNPACK_PARSE_ERROR;
  }
  msgpack_object entry[2];
  for (int64_t child = 0; child < children; ++child) {
    const msgpack_unpack_return result = next_value(scan, &entry[child % 2]);
    if (result != MSGPACK_UNPACK_SUCCESS) {
      return result;
    }
    if (child % 2 == 1) {
      take_entry(metadata, entry[0], entry[1]);
    }
  }
  /* Bytes left over may be entries that a wrong count hides. */
  return scan->next == scan->end ? MSGPACK_UNPACK_SUCCESS : MSGPACK_UNPACK_EXTRA_BYTES;
}

siac_gkyl_metadata siac_gkyl_metadata_none(void) {
  return (siac_gkyl_metadata){
      .degree = -1, .space_dimensions = -1, .velocity_dimensions = -1, .frame = -1, .time = NAN};
}

siac_status siac_gkyl_metadata_parse(const unsigned char* bytes, int64_t size,
                                     siac_gkyl_metadata* metadata, siac_error* error) {
  *metadata = siac_gkyl_metadata_none();
  if (size == 0) {
    return SIAC_OK;
  }
  scanner scan = {bytes, bytes + size};
  const msgpack_unpack_return result = take_map(&scan, metadata);
  if (result == MSGPACK_UNPACK_NOMEM_ERROR) {
    return SIAC_FAIL_MEMORY(error, "the file's metadata");
  }
  if (result != MSGPACK_UNPACK_SUCCESS) {
    *metadata = siac_gkyl_metadata_none();
    set_flaw(metadata, "are damaged");
  }
  if (metadata->flaw[0]) {
    metadata->basis = SIAC_GKYL_AUTO;
    metadata->degree = -1;
  }
  /* Gkeyll gives order 0, and the name of any basis, to arrays of plain numbers: CFL rates, damping
   * rates, and cell averages from which it has divided the basis's constant. */
  if (metadata->degree == 0 && metadata->basis != SIAC_GKYL_AUTO) {
    metadata->basis = SIAC_GKYL_FINITE_VOLUME;
    metadata->nodal = false;
  }
  return SIAC_OK;
}

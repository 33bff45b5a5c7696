/* Reads the fields that Gkeyll writes as .gkyl files: format versions 0 and 1, from one process
 * or many, in single or double precision and either byte order, in one to three dimensions.
 *
 * Whatever the file's basis, fields come out as Legendre tensor coefficients in double precision,
 * laid out as siac_coefficients describes. The file's axes 0, 1 and 2 become x, y and z. */
#ifndef SIAC_GKYL_H
#define SIAC_GKYL_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/execution.h"
#include "siac/grid.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

typedef enum siac_gkyl_basis {
  SIAC_GKYL_AUTO = 0,
  SIAC_GKYL_SERENDIPITY = 1,
  SIAC_GKYL_TENSOR = 2,
  SIAC_GKYL_MAXIMAL_ORDER = 3,
  SIAC_GKYL_HYBRID = 4,             /* degree 1, and 2 along one velocity axis at a time */
  SIAC_GKYL_GYROKINETIC_HYBRID = 5, /* degree 1, and 2 along the first velocity axis */
  SIAC_GKYL_FINITE_VOLUME = 6       /* plain cell values: each is a field of degree 0 */
} siac_gkyl_basis;

/* What the caller knows of a file. Anything given replaces the file's own metadata. */
typedef struct siac_gkyl_options {
  size_t struct_size;
  siac_gkyl_basis basis;
  int degree;              /* -1: from the file. 0 with no basis means finite-volume values. */
  int velocity_dimensions; /* of a hybrid basis, 1 or 2; 0: from the file */
} siac_gkyl_options;

static inline siac_gkyl_options siac_gkyl_options_defaults(void) {
  siac_gkyl_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  options.degree = -1;
  return options;
}

/* Owned by the open file, as is all that it points to. Later versions may append fields. */
typedef struct siac_gkyl_info {
  const siac_grid* grid;       /* never periodic: the format does not record that */
  const siac_element* element; /* of the coefficients that siac_gkyl_read gives */
  int modes;                   /* the number of those in one cell of one field */
  int fields;
  siac_gkyl_basis basis; /* the one that the file is read in */
  double time;           /* NaN if the file has none */
  int64_t frame;         /* -1 if the file has none */
  const char* warning;   /* null, or why this reading is likely wrong */
  const char* hint;      /* null, or what was assumed to arrive at it */
} siac_gkyl_info;

/* An open file. It never changes, so threads may share it. */
typedef struct siac_gkyl siac_gkyl;

/* Reads and checks the header, and none of the cells.
 *
 * Every size is checked against the file's before it is used, so that memory stays in proportion
 * to the file. Fails with SIAC_ERROR_DATA for a damaged file; with SIAC_ERROR_UNSUPPORTED for
 * one that holds no such field; and with SIAC_ERROR_ARGUMENT, listing the readings that fit,
 * unless the metadata and the options leave exactly one.
 *
 * @param[in] path That of a regular file.
 * @param[in] options Null for the defaults.
 * @param[out] file The open file. */
SIAC_API siac_status siac_gkyl_open(const char* path, const siac_gkyl_options* options,
                                    siac_gkyl** file, siac_error* error);

/* Does the same for a file's bytes.
 *
 * @param[in] bytes [size]. They are borrowed until the file is closed, and need no alignment.
 * @param[in] size Their number.
 * @param[in] options Null for the defaults.
 * @param[out] file The open file. */
SIAC_API siac_status siac_gkyl_open_memory(const void* bytes, size_t size,
                                           const siac_gkyl_options* options, siac_gkyl** file,
                                           siac_error* error);

/* Closes a file.
 *
 * @param[in] file May be null. */
SIAC_API void siac_gkyl_close(siac_gkyl* file);

/* Returns what the file holds.
 *
 * @param[in] file Null gives null. */
SIAC_API const siac_gkyl_info* siac_gkyl_describe(const siac_gkyl* file);

/* Reads some cells, and no other part of the file.
 *
 * @param[in] file An open file.
 * @param[in] box The cells; null for all.
 * @param[out] fields [fields]: for each, null to skip it, or an array [cells of the box][modes].
 * @param[in] execution Null for the defaults. */
SIAC_API siac_status siac_gkyl_read(const siac_gkyl* file, const siac_box* box,
                                    double* const* fields, const siac_execution* execution,
                                    siac_error* error);

/* Looks among the readings that the metadata leave open for one whose fields have far smaller
 * jumps between cells. Reads a few hundred cells, the same in every run, and none if the
 * metadata settle the reading.
 *
 * @param[in] file An open file.
 * @param[in,out] better Gets the options of that reading, if there is one.
 * @param[out] factor How many times smaller its jumps are; 0 if there is none. */
SIAC_API siac_status siac_gkyl_inspect(const siac_gkyl* file, siac_gkyl_options* better,
                                       double* factor, siac_error* error);

/* Says why the file is likely misread: the warning of siac_gkyl_describe(), or else what
 * siac_gkyl_inspect() finds.
 *
 * @param[in] file An open file.
 * @param[out] warning [size]: a sentence, or an empty string if there is nothing to say.
 * @param[in] size At least 1. A longer text is cut short; 512 bytes hold any. */
SIAC_API siac_status siac_gkyl_warning(const siac_gkyl* file, char* warning, size_t size,
                                       siac_error* error);

/* Returns a name such as "Maximal Order".
 *
 * @param[in] basis A siac_gkyl_basis. Any other value gives null. */
SIAC_API const char* siac_gkyl_basis_name(int basis);

SIAC_END_DECLARATIONS

#endif

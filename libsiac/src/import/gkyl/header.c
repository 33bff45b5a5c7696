/* Integers have 64 bits and are not aligned. Version 1 starts with the magic, the version, the
 * file type and the metadata. Version 0 starts at what follows those: the element type, the
 * dimension, the cells along each axis, both corners, the bytes in a cell and the cell count. */
#include "import/gkyl/header.h"

#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { FILE_FIELD = 1, FILE_HISTORY, FILE_RANGES, FILE_TOPOLOGY, FILE_BLOCK_INDEX };
enum { ELEMENT_FLOAT = 1, ELEMENT_DOUBLE = 2 };
enum { MAGIC_SIZE = 5, FORMAT_MAX_DIMENSION = 7 };

#define DAMAGED "The file is damaged; copy or write it again."

static siac_status check_file_type(uint64_t type, siac_error* error) {
  switch (type) {
  case FILE_FIELD:
  case FILE_RANGES:
    return SIAC_OK;
  case FILE_HISTORY:
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file holds a time series with no grid, such as an energy history. Plot "
                     "it with postgkyl, and open the frames of a field here.");
  case FILE_TOPOLOGY:
  case FILE_BLOCK_INDEX:
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file holds the %s of a multi-block run, and no field. Open the blocks' "
                     "own files.",
                     type == FILE_TOPOLOGY ? "block topology" : "frame index");
  default:
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file has the unknown type %" PRIu64 ". Open a field, of type 1 or 3.",
                     type);
  }
}

static siac_status read_metadata(const siac_gkyl_source* source, int64_t* offset,
                                 siac_gkyl_metadata* metadata, siac_error* error) {
  uint64_t size = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &size, error));
  SIAC_TRY(siac_gkyl_source_require(source, *offset, size, 1, "its metadata", error));
  unsigned char* bytes = siac_allocate_zeroed((int64_t)size, 1);
  if (!bytes) {
    return SIAC_FAIL_MEMORY(error, "the file's metadata");
  }
  siac_status status = siac_gkyl_source_read(source, offset, (int64_t)size, 1, bytes, error);
  if (status == SIAC_OK) {
    status = siac_gkyl_metadata_parse(bytes, (int64_t)size, metadata, error);
  }
  free(bytes);
  return status;
}

static siac_status read_version_1(siac_gkyl_source* source, int64_t* offset, uint64_t* type,
                                  siac_gkyl_metadata* metadata, siac_error* error) {
  uint64_t version = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &version, error));
  source->swapped = __builtin_bswap64(version) == 1;
  if (version != 1 && !source->swapped) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file has format version %" PRIu64 ", and this reader knows 0 and 1. "
                     "Look for a newer reader.",
                     version);
  }
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, type, error));
  SIAC_TRY(check_file_type(*type, error));
  return read_metadata(source, offset, metadata, error);
}

static bool starts_grid(uint64_t element, uint64_t dimension) {
  return (element == ELEMENT_FLOAT || element == ELEMENT_DOUBLE) && dimension >= 1 &&
         dimension <= FORMAT_MAX_DIMENSION;
}

/* Leaves `offset` at the grid. */
static siac_status read_preamble(siac_gkyl_source* source, int64_t* offset, uint64_t* type,
                                 siac_gkyl_metadata* metadata, siac_error* error) {
  uint64_t start[2];
  SIAC_TRY(siac_gkyl_source_read(source, offset, 2, 8, start, error));
  if (memcmp(start, "gkyl0", MAGIC_SIZE) == 0) {
    *offset = MAGIC_SIZE;
    return read_version_1(source, offset, type, metadata, error);
  }
  source->swapped = starts_grid(__builtin_bswap64(start[0]), __builtin_bswap64(start[1]));
  if (!source->swapped && !starts_grid(start[0], start[1])) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "This is not a .gkyl file: it starts with neither \"gkyl0\" nor a grid. "
                     "Convert Gkeyll's older ADIOS (.bp) output with postgkyl.");
  }
  *offset = 0;
  *type = FILE_FIELD;
  *metadata = siac_gkyl_metadata_none();
  return SIAC_OK;
}

static siac_status read_value_size(const siac_gkyl_source* source, int64_t* offset, int* size,
                                   siac_error* error) {
  uint64_t element = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &element, error));
  if (element != ELEMENT_FLOAT && element != ELEMENT_DOUBLE) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file holds integers or opaque records (element type %" PRIu64
                     "). Open a field of real numbers.",
                     element);
  }
  *size = element == ELEMENT_FLOAT ? 4 : 8;
  return SIAC_OK;
}

static siac_status read_dimension(const siac_gkyl_source* source, int64_t* offset, int* dimension,
                                  siac_error* error) {
  uint64_t count = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &count, error));
  if (count < 1 || count > FORMAT_MAX_DIMENSION) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA, "The grid claims %" PRIu64 " dimensions. " DAMAGED,
                     count);
  }
  if (count > 3) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The field has %" PRIu64 " dimensions, and more than three cannot be shown. "
                     "Open its moments (M0, M1, ...), or reduce it with postgkyl.",
                     count);
  }
  *dimension = (int)count;
  return SIAC_OK;
}

static siac_status read_grid(const siac_gkyl_source* source, int64_t* offset, siac_grid* grid,
                             siac_error* error) {
  *grid = siac_grid_defaults();
  SIAC_TRY(read_dimension(source, offset, &grid->dimension, error));
  SIAC_TRY(siac_gkyl_source_read(source, offset, grid->dimension, 8, grid->elements, error));
  /* The corners are doubles even where the values are floats. */
  SIAC_TRY(siac_gkyl_source_read(source, offset, grid->dimension, 8, grid->lower, error));
  SIAC_TRY(siac_gkyl_source_read(source, offset, grid->dimension, 8, grid->upper, error));
  for (int axis = 0; axis < grid->dimension; ++axis) {
    const int64_t cells = grid->elements[axis];
    const double length = grid->upper[axis] - grid->lower[axis];
    if (cells < 1 || cells >= INT32_MAX || !(length > 0.0) || !isnormal(length / (double)cells)) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "Axis %d claims %" PRId64 " cells from %g to %g. " DAMAGED, axis, cells,
                       grid->lower[axis], grid->upper[axis]);
    }
  }
  return SIAC_OK;
}

static siac_status read_sizes(const siac_gkyl_source* source, int64_t* offset,
                              siac_gkyl_header* header, siac_error* error) {
  uint64_t record = 0;
  uint64_t stored = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &record, error));
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &stored, error));
  if (record == 0 || record > INT32_MAX || record % (uint64_t)header->value_size != 0) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "A cell claims %" PRIu64 " bytes, in values of %d. " DAMAGED, record,
                     header->value_size);
  }
  header->values_per_cell = (int)record / header->value_size;
  SIAC_TRY(siac_gkyl_source_require(source, *offset, stored, (int64_t)record, "its cells", error));
  const int64_t* cells = header->grid.elements;
  if ((int64_t)stored != siac_product3(cells)) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file stores %" PRIu64 " cells for a grid of %" PRId64 " x %" PRId64
                     " x %" PRId64 ", so it holds ghost cells or only a part. Write the whole "
                     "interior range.",
                     stored, cells[0], cells[1], cells[2]);
  }
  return SIAC_OK;
}

siac_status siac_gkyl_header_read(siac_gkyl_source* source, siac_gkyl_header* header,
                                  siac_error* error) {
  int64_t offset = 0;
  uint64_t type = 0;
  SIAC_TRY(read_preamble(source, &offset, &type, &header->metadata, error));
  SIAC_TRY(read_value_size(source, &offset, &header->value_size, error));
  SIAC_TRY(read_grid(source, &offset, &header->grid, error));
  SIAC_TRY(read_sizes(source, &offset, header, error));
  header->lists_ranges = type == FILE_RANGES;
  header->end = offset;
  return SIAC_OK;
}

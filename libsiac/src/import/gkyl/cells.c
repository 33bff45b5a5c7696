/* Reads a box of cells, and turns the file's records into Legendre tensor coefficients. */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/range.h"
#include "import/gkyl/file.h"

#include <stdlib.h>

enum { BUFFER_BYTES = 1 << 18, REPORTS = 100 };

typedef struct transfer {
  const siac_gkyl* file;
  siac_box box;
  double* const* fields;
  siac_execution execution;
  void* buffer;
  int64_t capacity; /* of the buffer, in records */
  int64_t cells_done;
  int64_t next_report;
} transfer;

static siac_status adopt_box(siac_box* box, const siac_box* given, const siac_grid* grid,
                             siac_error* error) {
  siac_range ranges[3];
  SIAC_TRY(siac_ranges_adopt(ranges, given, grid->dimension, grid->elements, "cells", error));
  *box = siac_ranges_box(ranges);
  return SIAC_OK;
}

/* Converts record `record` of the buffer into cell `cell` of the box. */
static void convert_record(const transfer* job, int64_t record, int64_t cell) {
  const siac_gkyl* file = job->file;
  const bool single = file->header.value_size == sizeof(float);
  for (int field = 0; field < file->info.fields; ++field) {
    if (!job->fields[field]) {
      continue;
    }
    double* modes = job->fields[field] + cell * file->info.modes;
    if (file->term_count < file->info.modes) {
      memset(modes, 0, (size_t)file->info.modes * sizeof *modes);
    }
    const int64_t start = (record * file->info.fields + field) * file->term_count;
    for (int i = 0; i < file->term_count; ++i) {
      const double value =
          single ? ((const float*)job->buffer)[start + i] : ((const double*)job->buffer)[start + i];
      modes[file->terms[i].place] = file->terms[i].scale * value;
    }
  }
}

/* Moves to the box's next cell in the file's order, the last axis fastest. */
static void advance(const siac_box* box, int64_t index[3]) {
  for (int axis = 2; axis >= 0 && ++index[axis] == box->first[axis] + box->count[axis]; --axis) {
    index[axis] = box->first[axis];
  }
}

static int64_t place_in_file_order(const siac_box* box, const int64_t index[3]) {
  const int64_t row = (index[0] - box->first[0]) * box->count[1] + index[1] - box->first[1];
  return row * box->count[2] + index[2] - box->first[2];
}

static int64_t place_in_output_order(const siac_box* box, const int64_t index[3]) {
  const int64_t row = (index[2] - box->first[2]) * box->count[1] + index[1] - box->first[1];
  return row * box->count[0] + index[0] - box->first[0];
}

/* How many of the part's cells follow one another in the range, between gaps. */
static int64_t run_length(const siac_box* part, const siac_box* range) {
  int64_t length = part->count[2];
  for (int axis = 2; axis > 0 && part->count[axis] == range->count[axis]; --axis) {
    length *= part->count[axis - 1];
  }
  return length;
}

static siac_status count_progress(transfer* job, int64_t cells, siac_error* error) {
  job->cells_done += cells;
  const int64_t total = siac_product3(job->box.count);
  if (job->cells_done < job->next_report) {
    return SIAC_OK;
  }
  job->next_report = siac_min(job->cells_done + total / REPORTS, total);
  return siac_report_progress(&job->execution, (double)job->cells_done / (double)total, error);
}

static siac_box intersection(const siac_box* a, const siac_box* b) {
  siac_box common;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t end = siac_min(a->first[axis] + a->count[axis], b->first[axis] + b->count[axis]);
    common.first[axis] = siac_max(a->first[axis], b->first[axis]);
    common.count[axis] = siac_max(end - common.first[axis], 0);
  }
  return common;
}

static siac_status read_from_range(transfer* job, const siac_gkyl_range* range, siac_error* error) {
  const siac_gkyl_header* header = &job->file->header;
  const siac_box part = intersection(&job->box, &range->box);
  const int64_t cells = siac_product3(part.count);
  const int64_t run = run_length(&part, &range->box);
  if (run == 0) {
    return SIAC_OK;
  }
  int64_t index[3] = {part.first[0], part.first[1], part.first[2]};
  for (int64_t done = 0; done < cells;) {
    const int64_t records = siac_min(run - done % run, job->capacity);
    int64_t offset =
        range->offset + place_in_file_order(&range->box, index) * siac_gkyl_record_size(header);
    SIAC_TRY(siac_gkyl_source_read(&job->file->source, &offset, records * header->values_per_cell,
                                   header->value_size, job->buffer, error));
    for (int64_t record = 0; record < records; ++record) {
      convert_record(job, record, place_in_output_order(&job->box, index));
      advance(&part, index);
    }
    done += records;
    SIAC_TRY(count_progress(job, records, error));
  }
  return SIAC_OK;
}

siac_status siac_gkyl_read(const siac_gkyl* file, const siac_box* box, double* const* fields,
                           const siac_execution* execution, siac_error* error) {
  if (!file || !fields) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The file or the list of fields is null. Give both.");
  }
  transfer job = {.file = file, .fields = fields};
  SIAC_TRY(adopt_box(&job.box, box, &file->header.grid, error));
  SIAC_TRY(siac_execution_adopt(&job.execution, execution, error));
  const int64_t record = siac_gkyl_record_size(&file->header);
  job.capacity = siac_clamp(BUFFER_BYTES / record, 1, siac_product3(job.box.count));
  job.buffer = siac_allocate_zeroed(job.capacity, (size_t)record);
  if (!job.buffer) {
    return SIAC_FAIL_MEMORY(error, "reading the file");
  }
  siac_status status = SIAC_OK;
  for (int64_t i = 0; status == SIAC_OK && i < file->ranges.count; ++i) {
    status = read_from_range(&job, &file->ranges.list[i], error);
  }
  free(job.buffer);
  return status;
}

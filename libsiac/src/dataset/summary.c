/* A dataset's mesh and arrays, in words. */
#include "siac/summary.h"

#include "base/arguments.h"
#include "dataset/dataset.h"

#include <math.h>

enum { LINE_WIDTH = 80 };

/* Bounds are shown without the rounding that makes 0 into 1e-17. */
static const char* span(siac_call* call, int along, double lower, double upper) {
  const double rounding = 1e-12 * (upper - lower);
  return siac_text(call, "  %c from %g to %g", "xyz"[along], fabs(lower) > rounding ? lower : 0,
                   fabs(upper) > rounding ? upper : 0);
}

static const char* describe_general_mesh(siac_call* call, const siac_unstructured* mesh) {
  const char* text =
      siac_text(call, "mesh: %lld elements, not Cartesian\n", (long long)mesh->total);
  for (int axis = 0; axis < mesh->spanned_axes; ++axis) {
    text = siac_text(call, "%s%s%s\n", text,
                     span(call, axis, mesh->bounds.lower[axis], mesh->bounds.upper[axis]),
                     mesh->period[axis] > 0 ? ", periodic" : "");
  }
  return text;
}

static const char* describe_mesh(siac_call* call, const siac_dg_data* data) {
  if (data->kind == SIAC_MESH_GENERAL) {
    return describe_general_mesh(call, data->mesh);
  }
  const siac_grid* grid = &data->grid;
  const char* text = "mesh:";
  for (int axis = 0; axis < grid->dimension; ++axis) {
    text =
        siac_text(call, "%s%s %lld", text, axis > 0 ? " x" : "", (long long)grid->elements[axis]);
  }
  text = data->kind == SIAC_MESH_CARTESIAN ? siac_text(call, "%s elements\n", text)
                                           : siac_text(call, "%s boxes, split into %lld elements\n",
                                                       text, (long long)data->mesh->total);
  for (int axis = 0; axis < grid->dimension; ++axis) {
    text = siac_text(call, "%s%s, %s, %s\n", text,
                     span(call, data->frame.axes[axis], grid->lower[axis], grid->upper[axis]),
                     grid->edges[axis] ? "of several sizes" : "uniform",
                     grid->periodic[axis] ? "periodic" : "with walls");
  }
  return text;
}

static const char* indented_lines(siac_call* call, const char* words) {
  const char* text = "";
  while (*words) {
    size_t length = strcspn(words, " ");
    while (words[length] && length + 1 + strcspn(words + length + 1, " ") <= LINE_WIDTH - 2) {
      length += 1 + strcspn(words + length + 1, " ");
    }
    text = siac_text(call, "%s  %.*s\n", text, (int)length, words);
    words += length + strspn(words + length, " ");
  }
  return text;
}

static const char* degrees(siac_call* call, const int degree[3], int dimension) {
  const char* each = siac_text(call, "%d", degree[0]);
  int differ = 0;
  for (int axis = 1; axis < dimension; ++axis) {
    each = siac_text(call, "%s/%d", each, degree[axis]);
    differ |= degree[axis] != degree[0];
  }
  return differ ? each : siac_text(call, "%d", degree[0]);
}

static const char* describe_array(const siac_request* request, const siac_verdict* verdict) {
  siac_call* call = request->call;
  const siac_dg_array* array = request->array;
  const double size = verdict->size;
  return siac_text(
      call,
      "array '%s': %s, degree %s, basis %s, space %s\n"
      "  rms jump %.1e%s; relative rounding %.0e\n"
      "  estimated rms error %.1e: %s; the filter is sure of %.0f%% of the domain\n%s",
      array->name,
      array->components == 1 ? "scalar" : siac_text(call, "%d components", array->components),
      degrees(call, array->element.degree, request->data->grid.dimension),
      siac_basis_name(array->element.basis), siac_space_name(array->element.space), verdict->jump,
      size > 0 ? siac_text(call, ", %.1e of the field", verdict->jump / size) : "", array->rounding,
      verdict->estimated_error, verdict->resolved ? "resolved" : "not resolved",
      100 * verdict->kernel_fraction,
      indented_lines(call, siac_text(call, "%s %s", verdict->action, verdict->outlook)));
}

static siac_status summarize(const siac_request* request, const siac_verdict* given,
                             const char** text) {
  siac_call* call = request->call;
  siac_verdict verdict = siac_verdict_defaults();
  SIAC_TRY(siac_adopt(&verdict, sizeof verdict, given, "siac_verdict", call->error));
  if (!text || (given && !(verdict.action && verdict.outlook))) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The text's address is null, or the verdict is not filled in. Give an "
                     "address, and a verdict from siac_dataset_assess().");
  }
  const char* words =
      given ? describe_array(request, &verdict) : describe_mesh(call, request->data);
  const size_t size = strlen(words) + 1;
  char* kept = siac_scope_allocate(&call->messages->memory, (int64_t)size, 1);
  *text = kept ? memcpy(kept, words, size) : NULL;
  return kept ? SIAC_OK : SIAC_FAIL_MEMORY(call->error, "the summary");
}

siac_status siac_dataset_summarize(siac_dataset* dataset, int array, const siac_verdict* verdict,
                                   const char** text, siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, verdict ? array : 0, NULL, NULL, error);
  return siac_call_end(&call, status == SIAC_OK ? summarize(&request, verdict, text) : status);
}

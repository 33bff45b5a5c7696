#include "import/interpret/assumptions.h"

#include "base/collectives.h"

#include <stdlib.h>

static siac_status parse_integers(const siac_input* input, const char* key, int highest,
                                  int integers[3], int* count, siac_error* error) {
  const char* text = siac_input_metadata(input, key);
  while (text && *(text += strspn(text, " "))) {
    char* end = NULL;
    const long value = strtol(text, &end, 10);
    end += end != text && *end == '.' ? 1 + strspn(end + 1, "0") : 0;
    if (end == text || (*end && *end != ' ') || *count == 3 || value < 0 || value > highest) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The `metadata` %s must hold one to three whole numbers from 0 to %d. "
                       "Correct them, or remove them and use the `options`.",
                       key, highest);
    }
    integers[(*count)++] = (int)value;
    text = end;
  }
  return SIAC_OK;
}

static siac_status parse_choice(siac_call* call, const siac_input* input, const char* key,
                                const char* (*name_of)(int), int* choice) {
  enum { MOST_CHOICES = 16 };
  const char* text = siac_input_metadata(input, key);
  const char* names[MOST_CHOICES];
  int count = 0;
  for (; text && count < MOST_CHOICES && name_of(count); ++count) {
    names[count] = name_of(count);
    *choice = strcmp(text, names[count]) == 0 ? count : *choice;
  }
  return !text || *choice >= 0
             ? SIAC_OK
             : SIAC_FAIL(call->error, SIAC_ERROR_DATA,
                         "The `metadata` %s say '%s', which is not among %s. Correct them, or use "
                         "the `options`.",
                         key, text, siac_quoted_list(call, names, count));
}

/* Only what no option overrides is read. */
static siac_status parse(siac_call* call, const siac_input* input, siac_assumptions* assumed) {
  if (assumed->basis < 0) {
    SIAC_TRY(parse_choice(call, input, "SIAC_Basis", siac_basis_name, &assumed->basis));
  }
  if (assumed->space < 0) {
    SIAC_TRY(parse_choice(call, input, "SIAC_Space", siac_space_name, &assumed->space));
  }
  if (assumed->order < 0) {
    SIAC_TRY(parse_choice(call, input, "SIAC_Order", siac_order_name, &assumed->order));
  }
  assumed->filtered = siac_input_metadata(input, "SIAC_Filtered") != NULL;
  if (assumed->degree_count == 0) {
    SIAC_TRY(parse_integers(input, "SIAC_Degree", SIAC_MAX_DEGREE, assumed->degrees,
                            &assumed->degree_count, call->error));
  }
  return parse_integers(input, "SIAC_Periodic", 1, assumed->periodic, &assumed->periodic_count,
                        call->error);
}

/* Of the ranks that say something, the first holds. */
static void fill_in(void* lower, const void* higher, size_t size) {
  (void)size;
  siac_assumptions* assumed = lower;
  const siac_assumptions* theirs = higher;
  assumed->basis = assumed->basis < 0 ? theirs->basis : assumed->basis;
  assumed->space = assumed->space < 0 ? theirs->space : assumed->space;
  assumed->order = assumed->order < 0 ? theirs->order : assumed->order;
  assumed->filtered |= theirs->filtered;
  if (assumed->degree_count == 0) {
    assumed->degree_count = theirs->degree_count;
    memcpy(assumed->degrees, theirs->degrees, sizeof assumed->degrees);
  }
  if (assumed->periodic_count == 0) {
    assumed->periodic_count = theirs->periodic_count;
    memcpy(assumed->periodic, theirs->periodic, sizeof assumed->periodic);
  }
}

siac_status siac_assumptions_make(siac_call* call, const siac_input* input,
                                  const siac_input_options* options, siac_assumptions* assumed) {
  const struct {
    const char* option;
    int value;
    const char* (*name_of)(int);
  } choices[] = {{"basis", options->basis, siac_basis_name},
                 {"space", options->space, siac_space_name},
                 {"tuple_order", options->tuple_order, siac_order_name}};
  for (int i = 0; i < 3; ++i) {
    if (choices[i].value != -1 && !choices[i].name_of(choices[i].value)) {
      return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                       "`%s` has no value %d. Choose one from its list.", choices[i].option,
                       choices[i].value);
    }
  }
  *assumed = (siac_assumptions){.degree_count = options->degree != -1,
                                .degrees = {options->degree},
                                .basis = options->basis,
                                .space = options->space,
                                .order = options->tuple_order};
  /* A rank without pieces may have the metadata of an earlier step, so it has no say. */
  if (input->piece_count > 0) {
    SIAC_TRY(parse(call, input, assumed));
  }
  return siac_reduce(call, assumed, sizeof *assumed, fill_in);
}

siac_status siac_assumptions_place(siac_assumptions* assumed, const siac_frame* frame,
                                   int dimension, siac_error* error) {
  const siac_assumptions given = *assumed;
  const int count = given.degree_count;
  if (count == 2 && dimension == 3) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The `metadata` SIAC_Degree hold two degrees for a mesh of three axes. Give "
                     "one, or one for each axis.");
  }
  for (int axis = 0; axis < 3; ++axis) {
    const int entry = count == 1 ? 0 : (count == 3 ? frame->axes[axis] : axis);
    assumed->degrees[axis] = axis < dimension && count > 0 ? given.degrees[entry] : 0;
  }
  return SIAC_OK;
}

int siac_count_modes(const siac_element* element, int dimension) {
  int count = 0;
  return siac_element_modes(element, dimension, &count, NULL, NULL) == SIAC_OK ? count : 0;
}

static siac_element assumed_element(const siac_assumptions* assumed, int degree) {
  siac_element element = siac_element_defaults(degree);
  if (assumed->degree_count > 0) {
    memcpy(element.degree, assumed->degrees, sizeof element.degree);
  }
  element.basis = assumed->basis < 0 ? SIAC_BASIS_LEGENDRE : (siac_basis)assumed->basis;
  element.space = assumed->space < 0 ? SIAC_SPACE_TENSOR : (siac_space)assumed->space;
  return element;
}

int siac_assumptions_fit(const siac_assumptions* assumed, int dimension, int width,
                         siac_element* element) {
  for (int degree = 0; degree <= (assumed->degree_count > 0 ? 0 : SIAC_MAX_DEGREE); ++degree) {
    *element = assumed_element(assumed, degree);
    const int modes = siac_count_modes(element, dimension);
    if (modes > 0 && (assumed->degree_count > 0 ? width % modes == 0 : width == modes)) {
      return width / modes;
    }
  }
  return 0;
}

static const char* describe_degree(siac_call* call, const siac_element* element, int dimension) {
  const int* k = element->degree;
  if (dimension == 1 || (k[1] == k[0] && k[dimension - 1] == k[0])) {
    return siac_text(call, "`degree` %d", k[0]);
  }
  return dimension == 2 ? siac_text(call, "`degree` %d/%d", k[0], k[1])
                        : siac_text(call, "`degree` %d/%d/%d", k[0], k[1], k[2]);
}

const char* siac_describe_element(siac_call* call, const siac_element* element, int dimension) {
  return siac_text(call, "%s, `basis` %s, `space` %s", describe_degree(call, element, dimension),
                   siac_basis_name((int)element->basis), siac_space_name((int)element->space));
}

static const char* list_fits(siac_call* call, int dimension, int width) {
  const char* list = "";
  for (int degree = SIAC_MAX_DEGREE; degree >= 0; --degree) {
    for (int space = 0; siac_space_name(space) && (space == 0 || (degree > 0 && dimension > 1));
         ++space) {
      siac_element element = siac_element_defaults(degree);
      element.space = (siac_space)space;
      const int modes = siac_count_modes(&element, dimension);
      if (modes > 0 && width % modes == 0) {
        list =
            siac_text(call, "%s%s`degree` %d, `space` %s (%d component%s)", list, *list ? "; " : "",
                      degree, siac_space_name(space), width / modes, width == modes ? "" : "s");
      }
    }
  }
  return list;
}

const char* siac_explain_misfit(siac_call* call, const siac_assumptions* assumed, int dimension,
                                const char* name, int width) {
  const siac_element element = assumed_element(assumed, 0);
  int modes = 0;
  siac_error impossible;
  if (siac_element_modes(&element, dimension, &modes, NULL, &impossible) != SIAC_OK) {
    return siac_text(call, "%s", impossible.message);
  }
  const char* cause = assumed->degree_count > 0
                          ? siac_text(call, "not a multiple of the %d modes of %s", modes,
                                      describe_degree(call, &element, dimension))
                          : "not one scalar field of any `degree`";
  return siac_text(call,
                   "The array '%s' has tuples of %d, which in %dD is %s in the %s space. Set "
                   "`degree` and `space` to a reading that fits: %s. For cell-centred samples of "
                   "DG data, set `samples_in_input`.",
                   name, width, dimension, cause, siac_space_name((int)element.space),
                   list_fits(call, dimension, width));
}

#include "import/gkyl/interpretation.h"

#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* Gkeyll's solvers stop at degree 3, so a higher one is taken only when it is stated. */
enum { HIGHEST_GUESS = 3 };

static const siac_gkyl_interpretation anything = {.basis = SIAC_GKYL_AUTO, .degree = -1};

__attribute__((format(printf, 3, 4))) static void append(char* text, size_t size,
                                                         const char* format, ...) {
  const size_t used = strlen(text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text + used, size - used, format, arguments);
  va_end(arguments);
}

/* Bases coincide in one dimension, and some do at degree 1. Equal sizes then mean equal modes,
 * but for the place of a hybrid's quadratic axis and the scale of finite-volume values. */
static bool coincide(siac_gkyl_interpretation a, siac_gkyl_interpretation b, int dimension) {
  return a.degree == b.degree && a.velocity_dimensions == b.velocity_dimensions &&
         (a.basis == SIAC_GKYL_FINITE_VOLUME) == (b.basis == SIAC_GKYL_FINITE_VOLUME) &&
         siac_gkyl_modes(a, dimension, NULL) == siac_gkyl_modes(b, dimension, NULL);
}

static void add_if_it_fits(const siac_gkyl_header* header, siac_gkyl_interpretation interpretation,
                           siac_gkyl_interpretations* list) {
  const int modes = siac_gkyl_modes(interpretation, header->grid.dimension, NULL);
  if (modes == 0 || header->values_per_cell % modes != 0) {
    return;
  }
  for (int i = 0; i < list->count; ++i) {
    if (coincide(list->items[i], interpretation, header->grid.dimension)) {
      return;
    }
  }
  if (list->count < SIAC_GKYL_MAX_INTERPRETATIONS) {
    list->items[list->count++] = interpretation;
  }
}

static void add_basis(const siac_gkyl_header* header, siac_gkyl_interpretation known,
                      siac_gkyl_basis basis, siac_gkyl_interpretations* list) {
  const int lowest = known.degree >= 0 ? known.degree : basis != SIAC_GKYL_FINITE_VOLUME;
  const int highest = known.degree >= 0 ? known.degree : HIGHEST_GUESS;
  for (int degree = lowest; degree <= highest; ++degree) {
    for (int velocity = 0; velocity < header->grid.dimension; ++velocity) {
      if (velocity == 0 || known.velocity_dimensions == 0 ||
          velocity == known.velocity_dimensions) {
        add_if_it_fits(header, (siac_gkyl_interpretation){basis, degree, velocity}, list);
      }
    }
  }
}

/* The distinct interpretations that agree with what is known, and split a cell into whole fields.
 */
static siac_gkyl_interpretations those_that_fit(const siac_gkyl_header* header,
                                                siac_gkyl_interpretation known) {
  siac_gkyl_interpretations list = {0};
  for (siac_gkyl_basis basis = SIAC_GKYL_SERENDIPITY; basis <= SIAC_GKYL_FINITE_VOLUME; ++basis) {
    if (known.basis == SIAC_GKYL_AUTO || known.basis == basis) {
      add_basis(header, known, basis, &list);
    }
  }
  return list;
}

static void append_settings(char* text, size_t size, siac_gkyl_interpretation interpretation,
                            int dimension) {
  append(text, size, "`basis_type` %s", siac_gkyl_basis_name((int)interpretation.basis));
  if (interpretation.degree >= 0) {
    append(text, size, ", `degree` %d", interpretation.degree);
  }
  if (interpretation.basis == SIAC_GKYL_HYBRID && dimension == 3 &&
      interpretation.velocity_dimensions > 0) {
    append(text, size, ", `velocity_dimensions` %d", interpretation.velocity_dimensions);
  }
}

static siac_status fail_with_list(const siac_gkyl_header* header, const char* cause,
                                  const siac_gkyl_interpretations* list, siac_error* error) {
  const int dimension = header->grid.dimension;
  char text[sizeof error->message] = "";
  for (int i = 0; i < list->count; ++i) {
    const int modes = siac_gkyl_modes(list->items[i], dimension, NULL);
    const int fields = modes > 0 ? header->values_per_cell / modes : 0;
    append(text, sizeof text, "\n  ");
    append_settings(text, sizeof text, list->items[i], dimension);
    append(text, sizeof text, ": %d field%s", fields, fields == 1 ? "" : "s");
  }
  return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                   "%s. Set the reader to one of the readings that fit %d values a cell in %dD:%s",
                   cause, header->values_per_cell, dimension, text);
}

static int stated_velocity_dimensions(const siac_gkyl_header* header) {
  const int dimension = header->grid.dimension;
  const int64_t space = header->metadata.space_dimensions;
  const int64_t stated = header->metadata.velocity_dimensions;
  const int64_t velocity = stated >= 0 ? stated : dimension - space;
  const bool consistent = space < 0 || space + velocity == dimension;
  return consistent && velocity > 0 && velocity < dimension ? (int)velocity : 0;
}

static siac_gkyl_interpretation stated_interpretation(const siac_gkyl_header* header) {
  const siac_gkyl_metadata* metadata = &header->metadata;
  if (metadata->interpolated) {
    return (siac_gkyl_interpretation){.basis = SIAC_GKYL_FINITE_VOLUME, .degree = -1};
  }
  return (siac_gkyl_interpretation){metadata->basis, (int)metadata->degree,
                                    stated_velocity_dimensions(header)};
}

/* The finite-volume solvers stamp their output with a time and a frame, and name no basis. */
static bool states_finite_volume(const siac_gkyl_metadata* metadata) {
  const bool stamped = !isnan(metadata->time) || metadata->frame >= 0;
  return metadata->basis == SIAC_GKYL_AUTO &&
         (metadata->degree == 0 || (metadata->degree < 0 && stamped));
}

static siac_gkyl_interpretation known_interpretation(const siac_gkyl_header* header,
                                                     const siac_gkyl_options* options) {
  siac_gkyl_interpretation known = stated_interpretation(header);
  if (options->basis != SIAC_GKYL_AUTO) {
    known.basis = options->basis;
  } else if (options->degree == 0 ||
             (options->degree < 0 && states_finite_volume(&header->metadata))) {
    known.basis = SIAC_GKYL_FINITE_VOLUME;
  } else if (options->degree > 0 && header->metadata.basis == SIAC_GKYL_FINITE_VOLUME) {
    known.basis = SIAC_GKYL_AUTO;
  }
  if (options->degree >= 0 || known.basis == SIAC_GKYL_FINITE_VOLUME) {
    known.degree = options->degree;
  }
  if (options->velocity_dimensions > 0) {
    known.velocity_dimensions = options->velocity_dimensions;
  }
  return known;
}

/* Metadata that fit no interpretation are wrong themselves, and may be contradicted. */
static void warn_of_contradiction(const siac_gkyl_header* header, siac_gkyl_interpretation chosen,
                                  char* warning, size_t size) {
  siac_gkyl_interpretation stated = stated_interpretation(header);
  const siac_gkyl_interpretations intended = those_that_fit(header, stated);
  stated.degree = stated.degree < 0 ? chosen.degree : stated.degree;
  const siac_gkyl_interpretations agreeing = those_that_fit(header, stated);
  bool agreed = intended.count == 0;
  for (int i = 0; i < agreeing.count; ++i) {
    agreed = agreed || coincide(agreeing.items[i], chosen, header->grid.dimension);
  }
  if (!agreed) {
    append(warning, size, "The reader's settings contradict the file's metadata, which say ");
    append_settings(warning, size, intended.items[0], header->grid.dimension);
    append(warning, size, ". Reset them, unless the file is wrong.");
  }
}

/* Why a file is read as finite-volume values, unless there is no doubt. */
static const char* finite_volume_hint(const siac_gkyl_header* header) {
  if (header->metadata.interpolated) {
    return "The file holds samples that postgkyl interpolated, which are read as cell values. For "
           "the polynomials, open the file that Gkeyll wrote.";
  }
  if (header->metadata.basis == SIAC_GKYL_FINITE_VOLUME) {
    return NULL;
  }
  if (!states_finite_volume(&header->metadata) ||
      those_that_fit(header, stated_interpretation(header)).count > 1) {
    return "The file names no basis, and is read as plain cell values. If it holds DG "
           "coefficients, set `basis_type` and `degree`.";
  }
  return NULL;
}

siac_status siac_gkyl_interpret(const siac_gkyl_header* header, const siac_gkyl_options* options,
                                siac_gkyl_interpretation* interpretation,
                                siac_gkyl_remarks* remarks, siac_error* error) {
  const siac_gkyl_metadata* metadata = &header->metadata;
  const siac_gkyl_interpretation known = known_interpretation(header, options);
  if (metadata->nodal && !metadata->interpolated && options->basis != SIAC_GKYL_FINITE_VOLUME) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The file's value_form is not modal: it holds values at nodes or quadrature "
                     "points. Open the modal file that it was made from, or set `basis_type` to "
                     "Finite Volume to see the raw numbers.");
  }
  const siac_gkyl_interpretations fitting = those_that_fit(header, known);
  char cause[192] = "";
  if (metadata->flaw[0] && options->basis == SIAC_GKYL_AUTO) {
    append(cause, sizeof cause, "The metadata %s", metadata->flaw);
  } else if (fitting.count == 0) {
    append(cause, sizeof cause, "The cells do not fit ");
    append_settings(cause, sizeof cause, known, header->grid.dimension);
  } else if (fitting.count > 1) {
    return fail_with_list(header, "The file is ambiguous: its metadata do not settle the basis",
                          &fitting, error);
  } else {
    *interpretation = fitting.items[0];
    if (!metadata->nodal) {
      warn_of_contradiction(header, *interpretation, remarks->warning, sizeof remarks->warning);
    }
    const bool asked = options->basis != SIAC_GKYL_AUTO || options->degree >= 0;
    if (interpretation->basis == SIAC_GKYL_FINITE_VOLUME && !asked) {
      remarks->hint = finite_volume_hint(header);
    }
    return SIAC_OK;
  }
  const siac_gkyl_interpretations all = those_that_fit(header, anything);
  return fail_with_list(header, cause, &all, error);
}

siac_gkyl_interpretations siac_gkyl_rivals(const siac_gkyl_header* header,
                                           siac_gkyl_interpretation chosen) {
  siac_gkyl_interpretations open = those_that_fit(header, stated_interpretation(header));
  if (open.count == 0) {
    open = those_that_fit(header, anything);
  }
  siac_gkyl_interpretations rivals = {0};
  for (int i = 0; i < open.count && !header->metadata.nodal; ++i) {
    if (!coincide(open.items[i], chosen, header->grid.dimension)) {
      rivals.items[rivals.count++] = open.items[i];
    }
  }
  return rivals;
}

void siac_gkyl_recommend(siac_gkyl_interpretation better, int dimension, char* text, size_t size) {
  append(text, size, "The file is probably misread: the jumps between cells are far smaller with ");
  append_settings(text, size, better, dimension);
  append(text, size, ". Check the reader's settings against the simulation's input.");
}

/* How a back end weighs a high-order result against a safe one.
 *
 * It measures a `change`, by how much the result moves something that the data get nearly right,
 * and what is `allowed`, a multiple of the data's estimated error. */
#ifndef SIAC_FILTER_FADING_H
#define SIAC_FILTER_FADING_H

/* 1 up to the allowed change, and 0 from this many times that. */
#define SIAC_FADED_OUT 1.55

static inline double siac_fade(double change, double allowed) {
  if (change <= allowed) {
    return 1.0;
  }
  if (!(change < SIAC_FADED_OUT * allowed)) {
    return 0.0;
  }
  const double t = (SIAC_FADED_OUT - change / allowed) / (SIAC_FADED_OUT - 1);
  return t * t * (3 - 2 * t);
}

/* Two or three components may be a vector, so they are judged as a whole too, by the norms of
 * their changes and errors. The components of any other tuple are judged and weighted alone. */
static inline int siac_may_be_vector(int components) {
  return components == 2 || components == 3;
}

/* A component that holds under a tenth of the whole's error has no say in how the whole is judged,
 * and may well be another quantity in other units. This is 1 for such a one, and falls to 0. */
static inline double siac_component_apartness(double own_error, double whole_error) {
  return siac_fade(own_error, 0.1 * whole_error);
}

/* A vector's components all take the whole's weight, which does not depend on the axes. But one
 * that stands apart takes its own weight if that is lower. */
static inline double siac_component_weight(double own_weight, double own_allowed,
                                           double whole_weight, double whole_allowed) {
  if (own_weight >= whole_weight) {
    return whole_weight;
  }
  const double apart = siac_component_apartness(own_allowed, whole_allowed);
  return apart * own_weight + (1 - apart) * whole_weight;
}

/* Whether a vector's component is so small that it is probably a solver's zero. Its weight is then
 * left out of what is reported for the vector. */
static inline int siac_component_is_negligible(double own_allowed, double whole_allowed) {
  return own_allowed < 1e-9 * whole_allowed;
}

#endif

/* Points along an axis, and the breaks of the filtered spline around them.
 *
 * Lengths are in elements, measured from the lower edge of some element nearby. */
#ifndef SIAC_SEPARABLE_AXIS_PLACE_H
#define SIAC_SEPARABLE_AXIS_PLACE_H

/* Stands in for the walls of a periodic axis; exact, and beyond any real one. */
#define SIAC_NO_WALL 1e15

/* Where a derivative jumps, the side whose limit is meant. */
typedef enum siac_side { SIAC_BELOW = -1, SIAC_ABOVE = 1 } siac_side;

typedef struct siac_place {
  double x;
  double lower_wall; /* whole numbers */
  double upper_wall;
  siac_side side;
} siac_place;

typedef struct siac_interval {
  double lower;
  double upper;
} siac_interval;

static inline siac_place siac_place_at(siac_place place, double x) {
  place.x = x;
  return place;
}

/* Whether the place lies strictly below x, taking its side into account. */
static inline int siac_place_is_below(siac_place place, double x) {
  return place.x < x || (place.x == x && place.side == SIAC_BELOW);
}

/* On a wall there is one side only. */
static inline siac_place siac_place_inward(siac_place place) {
  if (place.x <= place.lower_wall || place.x >= place.upper_wall) {
    place.side = place.x <= place.lower_wall ? SIAC_ABOVE : SIAC_BELOW;
  }
  return place;
}

/* The breaks on either side of a place with x in [0, 1]: element edges for an odd degree, and
 * element centres and walls for an even one. */
static inline siac_interval siac_breaks_around(siac_place place, int degree) {
  place = siac_place_inward(place);
  double lower = degree % 2 ? 0.0 : 0.5;
  if (siac_place_is_below(place, lower)) {
    lower -= 1.0;
  } else if (!siac_place_is_below(place, lower + 1.0)) {
    lower += 1.0;
  }
  return (siac_interval){lower < place.lower_wall ? place.lower_wall : lower,
                         lower + 1.0 > place.upper_wall ? place.upper_wall : lower + 1.0};
}

#endif

/* What the library says about a result that it did compute.
 *
 * A message's text names the cause and the remedy. In it, as in a siac_error, a term between
 * backquotes is one of the library's options, such as `degree`, or an operation on data, such as
 * `clipping`. A front end may replace such a term by its own name for it. */
#ifndef SIAC_MESSAGE_H
#define SIAC_MESSAGE_H

typedef enum siac_severity {
  SIAC_SEVERITY_TRACE = 0,  /* what the library did, for a log */
  SIAC_SEVERITY_HINT = 1,   /* advice on a result that is likely right */
  SIAC_SEVERITY_WARNING = 2 /* the result is likely wrong */
} siac_severity;

/* Values are never renumbered, while a text may be reworded. */
typedef enum siac_message_code {
  SIAC_MESSAGE_PLANNED = 1,           /* a plan was made, since none that is kept would do */
  SIAC_MESSAGE_OPTION_IGNORED = 2,    /* an option has no meaning for this input */
  SIAC_MESSAGE_LEFT_OUT = 3,          /* an array, or some cells, are not taken for DG data */
  SIAC_MESSAGE_DEGREE_ZERO = 4,       /* each cell was taken for an element */
  SIAC_MESSAGE_NOT_FINITE = 5,        /* an array has NaNs or infinities */
  SIAC_MESSAGE_MISREAD = 6,           /* the values are probably not what they are taken for */
  SIAC_MESSAGE_DEGREE_CUT = 7,        /* the degree given is below that of the data */
  SIAC_MESSAGE_MERGED_POINTS = 8,     /* neighbouring elements have their points in common */
  SIAC_MESSAGE_CONTINUOUS = 9,        /* the field has no jumps between elements */
  SIAC_MESSAGE_NOT_PERIODIC = 10,     /* the ends of a periodic axis do not meet */
  SIAC_MESSAGE_LOOKS_PERIODIC = 11,   /* the ends of an axis with walls do */
  SIAC_MESSAGE_UNRESOLVED = 12,       /* the data are too coarse for the SIAC method */
  SIAC_MESSAGE_NOISY_WALLS = 13,      /* the wall treatment amplifies the data's rounding */
  SIAC_MESSAGE_VECTOR_OFF_PLANE = 14, /* two components cannot lie in the mesh's plane */
  SIAC_MESSAGE_FLOAT_RANGE = 15,      /* the values do not fit in a float */
  SIAC_MESSAGE_NO_STREAMLINES = 16,   /* no seed lies in the mesh */
  SIAC_MESSAGE_JOINED = 17,           /* numbered arrays were taken for the modes of one field */
  SIAC_MESSAGE_FILTERED_BEFORE = 18,  /* the input is the filter's own output */
  SIAC_MESSAGE_OVERLAP = 19,          /* separate bodies of the mesh lie in the same place */
  SIAC_MESSAGE_FEW_SAMPLES = 20,      /* the samples are coarser than the data */
  SIAC_MESSAGE_IMAGE_PLACED = 21      /* an image's points do not reach its bounds */
} siac_message_code;

/* The layout of this struct is fixed for good. */
typedef struct siac_message {
  siac_message_code code;
  siac_severity severity;
  const char* text;
} siac_message;

#endif

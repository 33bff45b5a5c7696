/* The face filter's steps in order: estimate each element, join them, and set the limiter. */
#ifndef SIAC_FACE_MAKING_H
#define SIAC_FACE_MAKING_H

#include "filter/face/field.h"

/* On a conforming mesh, the field in an element depends on the results this many elements away. */
enum { SIAC_FACE_RINGS = 2 };
/* So it depends on the data this many elements away. */
enum { SIAC_FACE_HALO = SIAC_FACE_RINGS + SIAC_ROW_REACH };

/* Returns null if memory runs out. Each call on the tables must first choose their loops. */
siac_face_tables* siac_face_tables_create(void);
void siac_face_tables_destroy(siac_face_tables* tables);

/* The tables and the mesh must outlive the field. Release it after a failure too. */
siac_status siac_face_field_make(const siac_face_input* input, const siac_execution* execution,
                                 siac_face_field* field, siac_error* error);
void siac_face_field_release(siac_face_field* field);

#endif

/* Keeping the field near the range of the data around it, where those are rough. */
#ifndef SIAC_FACE_LIMITER_H
#define SIAC_FACE_LIMITER_H

#include "filter/face/field.h"

/* Sets the limits and the sureness of a field that has its figures. */
siac_status siac_judge_vertices(const siac_face_input* input, const siac_execution* execution,
                                siac_face_field* field, siac_error* error);

/* Bends one component's value, and its derivatives in the reference cell, where it leaves the
 * range. They are the results of `target`, and `room` is for as many of each of the limiter's
 * numbers. */
void siac_limit_results(const siac_face_field* field, int64_t element, int component,
                        const siac_tensor_target* target, double* room);

/* The limiter's greatest firmness among the components. */
double siac_vertex_roughness(const siac_face_field* field, int64_t vertex);

#endif

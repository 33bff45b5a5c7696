/* Which corners, edges and faces of a subdivision's elements are the same, and so share points. */
#ifndef SIAC_MESH_ENTITIES_H
#define SIAC_MESH_ENTITIES_H

#include "mesh/divided_mesh.h"

static inline const siac_divided_cell* siac_divided_of(const siac_subdivision* subdivision,
                                                       int64_t element) {
  const siac_elements* elements = &subdivision->mesh->elements;
  return subdivision->cells + elements->types[elements->type_of[element]].nodes.key.shape;
}

/* Some points of one entity, by their numbers in an element's divided cell. */
typedef struct siac_entity_points {
  int64_t element;
  int entity;
  int first;
  int end;
} siac_entity_points;

/* Sets an own element's numberers and its `numbered` bits, and returns how many points those have.
 */
int siac_assign_entities(const siac_subdivision* subdivision, int64_t element);

/* Sets the points' numbers in the output, or returns 0 if no own element numbers them. */
int siac_number_points(const siac_subdivision* subdivision, siac_entity_points points,
                       int64_t* numbers);

/* The first of all the elements that have an entity. It is the same on every process. */
int64_t siac_holder_of(const siac_subdivision* subdivision, int64_t element, int entity);

/* Locates points in their holder. */
void siac_locate_points(const siac_subdivision* subdivision, siac_entity_points points,
                        int64_t holder, siac_location* locations);

#endif

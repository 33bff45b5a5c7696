/* Where finer neighbours lie on an element's sides.
 *
 * Places are in the element's model: its reference cell, but with any corners that are at one
 * vertex moved to their mean. There the lattices of nested elements coincide exactly, however the
 * mesh is curved and its coordinates are rounded. */
#ifndef SIAC_MESH_CONTACTS_H
#define SIAC_MESH_CONTACTS_H

#include "mesh/divided_mesh.h"

/* An element that has a hanging corner on the host, or a triangle on one of its quadrilateral
 * faces; or else the host itself. */
typedef struct siac_contact {
  int64_t element;
  unsigned corners; /* a bit for each of its corners that is on the host */
  double places[SIAC_MAX_CORNERS][3];
  /* A bit for each of the host's corners whose vertex has a share in that place. */
  unsigned supports[SIAC_MAX_CORNERS];
} siac_contact;

/* A quick test, which is 0 for most meshes that have no contacts. */
int siac_may_have_contacts(const siac_unstructured* mesh);

siac_contact siac_own_contact(const siac_unstructured* mesh, int64_t host);

typedef void (*siac_contact_visitor)(void* context, const siac_contact* contact);

void siac_visit_contacts(const siac_unstructured* mesh, int64_t host, siac_contact_visitor visit,
                         void* context);

/* A bit for each entity that has a finer neighbour's corner, edge or face inside it. */
uint32_t siac_covered_entities(const siac_subdivision* subdivision, int64_t host);

#endif

#include "mesh/contacts.h"

#include "mesh/entities.h"
#include "mesh/vectors.h"

static const int32_t* vertices_of(const siac_unstructured* mesh, int64_t element) {
  return mesh->vertices.corners.items + mesh->vertices.corners.at[element];
}

int siac_may_have_contacts(const siac_unstructured* mesh) {
  int triangles = 0;
  int quadrilaterals = 0;
  for (int type = 0; mesh->elements.dimension == 3 && type < mesh->elements.type_count; ++type) {
    triangles |= mesh->elements.types[type].nodes.key.shape != SIAC_CELL_HEXAHEDRON;
    quadrilaterals |= mesh->elements.types[type].nodes.key.shape != SIAC_CELL_TETRAHEDRON;
  }
  return mesh->hats.hanging > 0 || (triangles && quadrilaterals);
}

siac_contact siac_own_contact(const siac_unstructured* mesh, int64_t host) {
  const siac_reference* cell = siac_element_map_of(&mesh->elements, host).cell;
  const int32_t* vertices = vertices_of(mesh, host);
  siac_contact own = {.element = host, .corners = (1U << cell->corners) - 1};
  for (int c = 0; c < cell->corners; ++c) {
    for (int other = 0; other < cell->corners; ++other) {
      own.supports[c] |= (unsigned)(vertices[other] == vertices[c]) << other;
    }
    for (unsigned rest = own.supports[c]; rest; rest &= rest - 1) {
      const int* corner = cell->corner[__builtin_ctz(rest)];
      siac_add_scaled(own.places[c], 1.0 / __builtin_popcount(own.supports[c]),
                      (double[3]){corner[0], corner[1], corner[2]});
    }
  }
  return own;
}

static unsigned support_of(const siac_contact* contact, unsigned corners) {
  unsigned support = 0;
  for (unsigned rest = corners; rest; rest &= rest - 1) {
    support |= contact->supports[__builtin_ctz(rest)];
  }
  return support;
}

/* Adds a share of a vertex's place, and returns its support; or 0 if it is not on the host. */
static unsigned add_place(const siac_unstructured* mesh, const siac_contact* own, int32_t vertex,
                          double share, double place[3]) {
  for (int c = 0; own->corners >> c; ++c) {
    if (vertices_of(mesh, own->element)[c] == vertex) {
      siac_add_scaled(place, share, own->places[c]);
      return own->supports[c];
    }
  }
  const siac_host* side = mesh->hats.hanging > 0 ? siac_host_of(&mesh->hats.hosts, vertex) : NULL;
  unsigned support = 0;
  for (int i = 0; side && side->depth > 0 && side->is_nested && i < side->count; ++i) {
    const unsigned more = add_place(mesh, own, side->parents[i], share * side->shares[i], place);
    if (!more) {
      return 0;
    }
    support |= more;
  }
  return support;
}

static int is_in_a_face(const siac_unstructured* mesh, const siac_contact* own, unsigned support) {
  const siac_reference* cell = siac_element_map_of(&mesh->elements, own->element).cell;
  int found = 0;
  for (int face = 0; !found && face < cell->faces; ++face) {
    found = (support & ~support_of(own, siac_reference_face(cell, face))) == 0;
  }
  return found;
}

static int has_foreign_hanging_corner(const siac_unstructured* mesh, int64_t element,
                                      int64_t host) {
  SIAC_FOR_EACH(vertex, mesh->vertices.corners, element) {
    if (siac_host_of(&mesh->hats.hosts, *vertex) &&
        !siac_lists_hold(&mesh->vertices.corners, host, *vertex)) {
      return 1;
    }
  }
  return 0;
}

/* The corners of a contact that are not the host's. */
static unsigned hanging_corners(const siac_unstructured* mesh, const siac_contact* contact,
                                int64_t host) {
  unsigned hanging = 0;
  for (unsigned rest = contact->corners; rest; rest &= rest - 1) {
    const int32_t vertex = vertices_of(mesh, contact->element)[__builtin_ctz(rest)];
    hanging |= (unsigned)!siac_lists_hold(&mesh->vertices.corners, host, vertex)
               << __builtin_ctz(rest);
  }
  return hanging;
}

static siac_contact contact_of(const siac_unstructured* mesh, const siac_contact* own,
                               int64_t element) {
  siac_contact contact = {.element = element};
  for (int c = 0; c < siac_lists_length(&mesh->vertices.corners, element); ++c) {
    contact.supports[c] = add_place(mesh, own, vertices_of(mesh, element)[c], 1, contact.places[c]);
    contact.corners |= (unsigned)(contact.supports[c] != 0) << c;
  }
  return contact;
}

/* Two tetrahedra on one face, as those into which a pyramid is cut. */
static void visit_halves(const siac_unstructured* mesh, int64_t host, siac_contact_visitor visit,
                         void* context) {
  const siac_reference* cell = siac_element_map_of(&mesh->elements, host).cell;
  const int64_t end = mesh->elements.count;
  for (int face = 0; cell->corners > 4 && face < cell->faces; ++face) {
    const unsigned corners = siac_reference_face(cell, face);
    if (__builtin_popcount(corners) < 4 ||
        siac_vertices_common(&mesh->vertices, host, corners, host, end) >= 0) {
      continue;
    }
    for (unsigned rest = corners; rest; rest &= rest - 1) {
      const unsigned half = corners & ~(1U << __builtin_ctz(rest));
      const int64_t other = siac_vertices_common(&mesh->vertices, host, half, host, end);
      if (other >= 0) {
        const siac_contact own = siac_own_contact(mesh, host);
        const siac_contact contact = contact_of(mesh, &own, other);
        if (__builtin_popcount(contact.corners) == 3 &&
            support_of(&contact, contact.corners) == half) {
          visit(context, &contact);
        }
      }
    }
  }
}

static void visit_hanging(const siac_unstructured* mesh, int64_t host, siac_contact_visitor visit,
                          void* context) {
  siac_contact own = {.element = -1};
  SIAC_FOR_EACH(vertex, mesh->hats.of_element, host) {
    SIAC_FOR_EACH(other, mesh->hats.support, *vertex) {
      if (!has_foreign_hanging_corner(mesh, *other, host) ||
          siac_hats_met_before(&mesh->hats, host, vertex, *other)) {
        continue;
      }
      own = own.element < 0 ? siac_own_contact(mesh, host) : own;
      const siac_contact contact = contact_of(mesh, &own, *other);
      if (hanging_corners(mesh, &contact, host) &&
          is_in_a_face(mesh, &own, support_of(&contact, contact.corners))) {
        visit(context, &contact);
      }
    }
  }
}

void siac_visit_contacts(const siac_unstructured* mesh, int64_t host, siac_contact_visitor visit,
                         void* context) {
  visit_halves(mesh, host, visit, context);
  if (mesh->hats.hanging > 0) {
    visit_hanging(mesh, host, visit, context);
  }
}

typedef struct cover_search {
  const siac_subdivision* subdivision;
  int64_t host;
  uint32_t covered;
} cover_search;

static void mark_covered(void* context, const siac_contact* contact) {
  cover_search* job = context;
  const siac_divided_cell* ours = siac_divided_of(job->subdivision, job->host);
  const siac_contact own = siac_own_contact(job->subdivision->mesh, job->host);
  const unsigned hanging = hanging_corners(job->subdivision->mesh, contact, job->host);
  for (int entity = 0; !hanging && entity < ours->entity_count; ++entity) {
    const unsigned corners = ours->corners_of[entity];
    job->covered |= (uint32_t)(__builtin_popcount(corners) == 4 &&
                               (support_of(contact, contact->corners) & ~corners) == 0)
                    << entity;
  }
  for (unsigned corners = contact->corners; corners; corners = (corners - 1) & contact->corners) {
    const unsigned support = support_of(contact, corners);
    for (int entity = 0; corners & hanging && entity < ours->entity_count; ++entity) {
      job->covered |= (uint32_t)(support_of(&own, ours->corners_of[entity]) == support) << entity;
    }
  }
}

uint32_t siac_covered_entities(const siac_subdivision* subdivision, int64_t host) {
  cover_search job = {subdivision, host, 0};
  siac_visit_contacts(subdivision->mesh, host, mark_covered, &job);
  return job.covered;
}

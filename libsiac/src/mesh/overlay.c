#include "mesh/overlay.h"

#include "base/memory.h"
#include "mesh/contacts.h"
#include "mesh/vectors.h"

#include <limits.h>

void siac_overlay_release(siac_overlay* overlay) {
  free(overlay->points);
  free(overlay->facets);
  siac_box_tree_release(&overlay->point_tree);
  siac_box_tree_release(&overlay->facet_tree);
}

siac_location siac_overlay_locate(const siac_overlay* overlay, int point) {
  const siac_entity_points source = overlay->points[point].source;
  siac_location at;
  siac_locate_points(overlay->subdivision, source,
                     siac_holder_of(overlay->subdivision, source.element, source.entity), &at);
  return at;
}

siac_facet siac_facet_of(const siac_reference* cell, int face, const int* corners) {
  int ring[4] = {0};
  siac_facet facet = {0};
  for (unsigned rest = siac_reference_face(cell, face); rest; rest &= rest - 1) {
    ring[facet.count++] = __builtin_ctz(rest);
  }
  const int crossed = facet.count == 4 && !siac_reference_joins(cell, ring[1], ring[2]);
  for (int i = 0; i < facet.count; ++i) {
    facet.points[i] = corners[ring[crossed && i >= 2 ? 5 - i : i]];
  }
  return facet;
}

typedef struct overlay_filling {
  siac_overlay* overlay;
  int64_t host;
  int64_t most_points;
  int* index_of; /* for each point of a contact's lattice, its index in the overlay; or -1 */
} overlay_filling;

static void count_points(void* context, const siac_contact* contact) {
  overlay_filling* job = context;
  const siac_divided_cell* divided = siac_divided_of(job->overlay->subdivision, contact->element);
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    if ((divided->corners_of[entity] & ~contact->corners) == 0) {
      job->most_points += divided->first_of[entity + 1] - divided->first_of[entity];
    }
  }
}

static void add_points(const overlay_filling* job, const siac_contact* contact) {
  siac_overlay* overlay = job->overlay;
  const int64_t element = contact->element;
  const siac_divided_cell* divided = siac_divided_of(overlay->subdivision, element);
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    const int touches = (divided->corners_of[entity] & ~contact->corners) == 0;
    const int covered = (overlay->subdivision->covered[element] >> entity & 1) != 0;
    for (int point = divided->first_of[entity]; point < divided->first_of[entity + 1]; ++point) {
      job->index_of[point] = touches ? overlay->point_count : -1;
      if (!touches) {
        continue;
      }
      siac_overlay_point* added = overlay->points + overlay->point_count;
      *added = (siac_overlay_point){.source = {element, entity, point, point + 1},
                                    .coarseness = covered * (element == job->host ? 2 : 1),
                                    .finest = overlay->point_count++};
      double hats[SIAC_MAX_CORNERS] = {0};
      siac_reference_hats(divided->cell, divided->xi[point], hats, NULL);
      for (unsigned rest = divided->corners_of[entity]; rest; rest &= rest - 1) {
        siac_add_scaled(added->place, hats[__builtin_ctz(rest)],
                        contact->places[__builtin_ctz(rest)]);
      }
    }
  }
}

static void add_contact(void* context, const siac_contact* contact) {
  const overlay_filling* job = context;
  siac_overlay* overlay = job->overlay;
  const siac_divided_cell* divided = siac_divided_of(overlay->subdivision, contact->element);
  const siac_reference* cell = divided->cell;
  add_points(job, contact);
  for (int64_t at = 0; cell->dimension == 3 && at < divided->cell_count; ++at) {
    int corners[SIAC_MAX_CORNERS] = {0};
    unsigned touching = 0;
    for (int c = 0; c < cell->corners; ++c) {
      corners[c] = job->index_of[divided->cells[0][at * cell->corners + c]];
      touching |= (unsigned)(corners[c] >= 0) << c;
    }
    for (int face = 0; __builtin_popcount(touching) >= 3 && face < cell->faces; ++face) {
      if (siac_reference_face(cell, face) == touching) {
        overlay->facets[overlay->facet_count++] = siac_facet_of(cell, face, corners);
      }
    }
  }
}

typedef struct finest_search {
  const siac_overlay_point* points;
  int finest;
} finest_search;

static int take_if_finer(void* context, int64_t index) {
  finest_search* job = context;
  const int lead = job->points[job->finest].coarseness - job->points[index].coarseness;
  job->finest = lead > 0 || (lead == 0 && index < job->finest) ? (int)index : job->finest;
  return 0;
}

static int join_points(siac_overlay* overlay) {
  siac_box_tree* tree = &overlay->point_tree;
  if (siac_box_tree_reserve(tree, overlay->point_count, NULL) != SIAC_OK) {
    return 0;
  }
  for (int i = 0; i < overlay->point_count; ++i) {
    tree->items[i] =
        (siac_box_item){siac_bounding_box_around(overlay->points[i].place, SIAC_SAME_PLACE), i};
  }
  siac_box_tree_build(tree);
  for (const siac_box_item* item = tree->items; item < tree->items + tree->count; ++item) {
    finest_search search = {overlay->points, (int)item->index};
    siac_box_tree_search(tree, &item->bounds, take_if_finer, &search);
    overlay->points[item->index].finest = search.finest;
  }
  return 1;
}

static int sort_facets(siac_overlay* overlay) {
  siac_box_tree* tree = &overlay->facet_tree;
  if (siac_box_tree_reserve(tree, overlay->facet_count, NULL) != SIAC_OK) {
    return 0;
  }
  for (int i = 0; i < overlay->facet_count; ++i) {
    const siac_facet* facet = overlay->facets + i;
    double centre[3] = {0, 0, 0};
    for (int c = 0; c < facet->count; ++c) {
      siac_add_scaled(centre, 1.0 / facet->count, overlay->points[facet->points[c]].place);
    }
    tree->items[i] = (siac_box_item){siac_bounding_box_around(centre, SIAC_SAME_PLACE), i};
  }
  siac_box_tree_build(tree);
  return 1;
}

int siac_overlay_gather(const siac_subdivision* subdivision, int64_t element,
                        siac_overlay* overlay) {
  *overlay = (siac_overlay){.subdivision = subdivision};
  overlay_filling job = {overlay, element, 0, NULL};
  siac_visit_contacts(subdivision->mesh, element, count_points, &job);
  if (job.most_points == 0) {
    return 1;
  }
  int64_t lattice = 0;
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    lattice += subdivision->cells[shape].point_count;
  }
  /* A side has fewer facets than twice its points. */
  const int fits = 2 * (job.most_points + lattice) < INT_MAX;
  overlay->points =
      siac_allocate_aligned(fits ? job.most_points + lattice : -1, sizeof *overlay->points);
  overlay->facets = siac_allocate_aligned(fits ? 2 * job.most_points : -1, sizeof *overlay->facets);
  job.index_of = siac_allocate_aligned(lattice, sizeof *job.index_of);
  const int allocated = overlay->points && overlay->facets && job.index_of;
  if (allocated) {
    const siac_contact own = siac_own_contact(subdivision->mesh, element);
    add_points(&job, &own);
    siac_visit_contacts(subdivision->mesh, element, add_contact, &job);
  }
  free(job.index_of);
  return allocated && join_points(overlay) && sort_facets(overlay);
}

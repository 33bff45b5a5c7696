#include "mesh/outline.h"

#include "base/memory.h"
#include "mesh/vectors.h"

/* The part of a face's area that its tiles may miss by rounding. */
static const double WHOLE_AREA = 1e-8;

int siac_outline_allocate(const siac_overlay* overlay, siac_outline* outline) {
  /* A facet with n points round it gives fewer than n. Each point is on at most all of a cell's
   * faces, and on the edges of two tiles. */
  const int64_t facets =
      (2 + SIAC_MAX_FACES) * (int64_t)overlay->point_count + overlay->facet_count;
  *outline =
      (siac_outline){.overlay = overlay,
                     .capacity = facets,
                     .facets = siac_allocate_aligned(facets, sizeof *outline->facets),
                     .near = siac_allocate_aligned(overlay->point_count, sizeof(int)),
                     .tiles = siac_allocate_aligned(overlay->facet_count, sizeof(int)),
                     .ring = siac_allocate_aligned(4 * (int64_t)overlay->point_count, sizeof(int))};
  return outline->facets && outline->near && outline->tiles && outline->ring;
}

void siac_outline_release(siac_outline* outline) {
  free(outline->facets);
  free(outline->near);
  free(outline->tiles);
  free(outline->ring);
}

static const double* place_of(const siac_overlay* overlay, int point) {
  return overlay->points[point].place;
}

void siac_facet_normal(const siac_overlay* overlay, const siac_facet* facet, double normal[3]) {
  const int* points = facet->points;
  double diagonals[2][3];
  siac_subtract(place_of(overlay, points[2]), place_of(overlay, points[0]), diagonals[0]);
  siac_subtract(place_of(overlay, points[3 % facet->count]), place_of(overlay, points[1]),
                diagonals[1]);
  siac_cross(diagonals[0], diagonals[1], normal);
}

static int note_point(void* context, int64_t index) {
  siac_outline* outline = context;
  if (outline->overlay->points[index].finest == index) {
    outline->near[outline->near_count++] = (int)index;
  }
  return 0;
}

static int note_tile(void* context, int64_t index) {
  siac_outline* outline = context;
  outline->tiles[outline->tile_count++] = (int)index;
  return 0;
}

/* Appends the points strictly between two to the ring, in order, and returns its new length. */
static int add_between(const siac_outline* outline, int from, int to, int length) {
  const double* start = place_of(outline->overlay, from);
  const double* end = place_of(outline->overlay, to);
  const int first = length;
  double way[3];
  siac_subtract(end, start, way);
  for (const int* point = outline->near; point < outline->near + outline->near_count; ++point) {
    const double* place = place_of(outline->overlay, *point);
    double off[3];
    siac_subtract(place, start, off);
    const double part = siac_dot(off, way) / siac_dot(way, way);
    siac_add_scaled(off, -part, way);
    if (*point == from || *point == to || !(part > 0 && part < 1) ||
        siac_dot(off, off) > SIAC_SAME_PLACE * SIAC_SAME_PLACE) {
      continue;
    }
    int at = length++;
    for (; at > first && siac_distance(place_of(outline->overlay, outline->ring[at - 1]), start) >
                             siac_distance(place, start);
         --at) {
      outline->ring[at] = outline->ring[at - 1];
    }
    outline->ring[at] = *point;
  }
  return length;
}

/* The ring's point that comes first in space, but for its corners. So the cells on both sides of a
 * face choose the same, on any process. */
static int find_apex(const siac_outline* outline, const int* corners_at, int corners) {
  const siac_subdivision* subdivision = outline->overlay->subdivision;
  int apex = -1;
  double first[3] = {0, 0, 0};
  for (int side = 0; side < corners; ++side) {
    for (int at = corners_at[side] + 1; at < corners_at[side + 1]; ++at) {
      const siac_location location = siac_overlay_locate(outline->overlay, outline->ring[at]);
      const siac_element_map map =
          siac_element_map_of(&subdivision->mesh->elements, location.element);
      double x[3];
      siac_element_point(&map, location.xi, x);
      if (apex < 0 || siac_precedes(x, first)) {
        apex = at;
        memcpy(first, x, sizeof first);
      }
    }
  }
  return apex;
}

static void add_facet(siac_outline* outline, siac_facet facet) {
  if (outline->count < outline->capacity) {
    outline->facets[outline->count++] = facet;
  }
}

/* Adds a facet or, if points lie on its sides, a fan of triangles from one of those. The rest of
 * that point's own side is joined to the first point round each corner. */
static void add_divided(siac_outline* outline, const siac_facet* given) {
  siac_facet facet = {0};
  for (int c = 0; c < given->count; ++c) {
    const int point = outline->overlay->points[given->points[c]].finest;
    if (point != outline->overlay->points[given->points[(c + 1) % given->count]].finest) {
      facet.points[facet.count++] = point;
    }
  }
  if (facet.count < 3) {
    return;
  }
  int corners_at[5] = {0};
  for (int c = 0; c < facet.count; ++c) {
    outline->ring[corners_at[c]] = facet.points[c];
    corners_at[c + 1] = add_between(outline, facet.points[c], facet.points[(c + 1) % facet.count],
                                    corners_at[c] + 1);
  }
  const int length = corners_at[facet.count];
  if (length == facet.count) {
    add_facet(outline, facet);
    return;
  }
  outline->is_divided = 1;
  const int apex = find_apex(outline, corners_at, facet.count);
  int side = 0;
  while (corners_at[side + 1] < apex) {
    ++side;
  }
  const int ahead = corners_at[side + 1];
  const int behind = corners_at[side] + length;
  for (int at = apex; at < apex + length; ++at) {
    const int third = at < ahead ? ahead + 1 : (at >= behind ? behind - 1 : apex);
    if (at != ahead && at != behind - 1) {
      const int* ring = outline->ring;
      add_facet(
          outline,
          (siac_facet){3, {ring[at % length], ring[(at + 1) % length], ring[third % length]}});
    }
  }
}

static int holds(const siac_overlay* overlay, const siac_facet* face, const double normal[3],
                 const siac_facet* tile) {
  const double size = sqrt(siac_dot(normal, normal));
  int inside = 1;
  for (int i = 0; inside && i < tile->count * face->count; ++i) {
    const double* corner = place_of(overlay, face->points[i % face->count]);
    double side[3];
    double way[3];
    double turn[3];
    siac_subtract(place_of(overlay, face->points[(i + 1) % face->count]), corner, side);
    siac_subtract(place_of(overlay, tile->points[i / face->count]), corner, way);
    siac_cross(side, way, turn);
    inside = fabs(siac_dot(way, normal)) <= SIAC_SAME_PLACE * size &&
             siac_dot(turn, normal) >= -SIAC_SAME_PLACE * size;
  }
  return inside;
}

/* Adds the neighbours' facets that tile a face, or else the face itself. */
static void add_face(siac_outline* outline, const siac_facet* face) {
  const siac_overlay* overlay = outline->overlay;
  const int before = outline->count;
  const int was_divided = outline->is_divided;
  double normal[3];
  siac_facet_normal(overlay, face, normal);
  const double area = sqrt(siac_dot(normal, normal));
  double tiled = 0;
  for (int i = 0; area > 0 && i < outline->tile_count; ++i) {
    const siac_facet* tile = overlay->facets + outline->tiles[i];
    if (holds(overlay, face, normal, tile)) {
      double own[3];
      siac_facet_normal(overlay, tile, own);
      tiled += sqrt(siac_dot(own, own));
      add_divided(outline, tile);
    }
  }
  outline->is_divided |= outline->count > before + 1;
  if (!(fabs(tiled - area) < WHOLE_AREA * area)) {
    outline->count = before;
    outline->is_divided = was_divided;
    add_divided(outline, face);
  }
}

int siac_outline_find(siac_outline* outline, const siac_reference* cell, const int* corners) {
  const siac_overlay* overlay = outline->overlay;
  siac_bounding_box box = siac_bounding_box_empty();
  for (int c = 0; c < cell->corners; ++c) {
    const siac_bounding_box corner = siac_bounding_box_around(place_of(overlay, corners[c]), 0);
    siac_bounding_box_join(&box, &corner);
  }
  outline->count = outline->near_count = outline->tile_count = outline->is_divided = 0;
  siac_box_tree_search(&overlay->point_tree, &box, note_point, outline);
  siac_box_tree_search(&overlay->facet_tree, &box, note_tile, outline);
  if (cell->dimension == 2) {
    siac_facet whole = {cell->corners, {0}};
    memcpy(whole.points, corners, (size_t)cell->corners * sizeof *corners);
    add_divided(outline, &whole);
  }
  for (int face = 0; cell->dimension == 3 && face < cell->faces; ++face) {
    const siac_facet facet = siac_facet_of(cell, face, corners);
    add_face(outline, &facet);
  }
  return outline->is_divided;
}

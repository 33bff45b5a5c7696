#include "mesh/unstructured.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/vectors.h"

static void mark_rings(const siac_unstructured* mesh) {
  const int64_t count = mesh->elements.count;
  for (int64_t element = mesh->owned; element < count; ++element) {
    mesh->ring[element] = SIAC_FAR_RING;
  }
  for (int ring = 1; ring < SIAC_FAR_RING; ++ring) {
    for (int64_t element = mesh->owned; element < count; ++element) {
      SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
        SIAC_FOR_EACH(other, mesh->hats.support, *vertex) {
          if (mesh->ring[*other] < ring && mesh->ring[element] > ring) {
            mesh->ring[element] = (unsigned char)ring;
          }
        }
      }
    }
  }
}

siac_status siac_unstructured_connect(siac_unstructured* mesh, const siac_execution* execution,
                                      siac_error* error) {
  SIAC_TRY(siac_vertices_find(&mesh->elements, execution, &mesh->vertices, error));
  SIAC_TRY(siac_hats_find(&mesh->elements, &mesh->vertices, execution, &mesh->hats, error));
  mesh->ring = siac_allocate_zeroed(mesh->elements.count, 1);
  if (!mesh->ring) {
    return SIAC_FAIL_MEMORY(error, "the mesh");
  }
  mark_rings(mesh);
  mesh->nonconforming = mesh->hats.hanging > 0;
  return SIAC_OK;
}

void siac_unstructured_release(siac_unstructured* mesh) {
  siac_hats_release(&mesh->hats);
  siac_vertices_release(&mesh->vertices);
  siac_box_tree_release(&mesh->tree);
  free(mesh->guides);
  mesh->guides = NULL;
  free(mesh->ring);
  mesh->ring = NULL;
}

int siac_is_mirrored(const siac_unstructured* mesh, int64_t element) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  siac_jacobian at;
  siac_element_jacobian(&map, map.cell->centre, &at);
  double normal[3];
  siac_cross(at.tangent[0], at.tangent[1], normal);
  return map.cell->dimension == 3 ? at.measure < 0 : siac_dot(normal, mesh->normal) < 0;
}

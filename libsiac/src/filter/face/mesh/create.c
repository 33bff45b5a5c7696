/* Making the face filter's mesh. */
#include "base/error.h"
#include "base/integers.h"

#include "filter/face/mesh/gather.h"
#include "filter/face/mesh/links.h"

#include <stdlib.h>

static int most_geometry_modes(const siac_face_mesh* mesh) {
  int64_t most = 2;
  for (int64_t element = 0; element < mesh->mesh->elements.count; ++element) {
    const siac_element_view view = siac_own_view(element, 0);
    int counts[3];
    siac_geometry_counts(mesh, &view, counts);
    most = siac_max(siac_max(most, counts[0]), siac_max(counts[1], counts[2]));
  }
  return (int)most;
}

siac_status siac_face_mesh_make(const siac_unstructured* mesh, const siac_tensor_kit* kit,
                                const siac_execution* execution, siac_face_mesh* made,
                                siac_error* error) {
  const siac_elements* elements = &mesh->elements;
  *made = (siac_face_mesh){.mesh = mesh, .dimension = elements->dimension};
  for (int type = 0; type < elements->type_count; ++type) {
    const siac_element_type* of = elements->types + type;
    if (!of->nodes.modes.mode_of_product || !of->geometry_modes.mode_of_product) {
      return SIAC_OK;
    }
  }
  made->geometry_count = most_geometry_modes(made);
  SIAC_TRY(siac_contacts_find(mesh, execution, &made->contacts, error));
  if (made->geometry_count > SIAC_FACE_MAX_COUNT || !made->contacts.regular) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_constraints_find(mesh, execution, &made->constraints, error));
  return made->constraints.nested ? siac_links_find(kit, execution, made, error) : SIAC_OK;
}

void siac_face_mesh_release(siac_face_mesh* mesh) {
  siac_contacts_release(&mesh->contacts);
  siac_constraints_release(&mesh->constraints);
  free(mesh->links);
  free(mesh->affine);
  free(mesh->volumes);
  *mesh = (siac_face_mesh){0};
}

#include "filter/separable/engine/input.h"

#include "base/integers.h"

siac_input_array siac_input_of_scalars(const double* data, int components,
                                       const siac_range nodes[3]) {
  return (siac_input_array){.data = data,
                            .type = SIAC_TYPE_DOUBLE,
                            .components = components,
                            .dofs = {1, 1, 1},
                            .modes = 1,
                            .nodes = {nodes[0], nodes[1], nodes[2]}};
}

int64_t siac_input_index(const siac_input_array* input, int axis, int64_t node) {
  const siac_range held = input->nodes[axis];
  if (siac_range_holds(held, node)) {
    return node - held.first;
  }
  if (input->period[axis] == 0) {
    return -1;
  }
  const int64_t index = siac_wrap(node - held.first, input->period[axis]);
  return index < held.end - held.first ? index : -1;
}

/* How many nodes from this one on lie side by side in the array. */
static int64_t contiguous_nodes(const siac_input_array* input, int axis, int64_t index,
                                int64_t wanted) {
  return siac_min(wanted, siac_range_length(input->nodes[axis]) - index);
}

int siac_input_holds(const siac_input_array* input, int axis, siac_range nodes) {
  for (int64_t node = nodes.first; node < nodes.end;) {
    const int64_t index = siac_input_index(input, axis, node);
    if (index < 0) {
      return 0;
    }
    node += contiguous_nodes(input, axis, index, nodes.end - node);
  }
  return 1;
}

/* Nodes of a row that lie side by side in the array, or that it lacks. */
typedef struct stretch {
  int64_t start; /* among the array's nodes; -1 if it lacks them */
  int64_t nodes;
} stretch;

static stretch stretch_from(const siac_input_array* input, siac_range x, int64_t y, int64_t z) {
  const int64_t i = siac_input_index(input, 0, x.first);
  const int64_t j = siac_input_index(input, 1, y);
  const int64_t k = siac_input_index(input, 2, z);
  if (j < 0 || k < 0 || i < 0) {
    return (stretch){-1, j < 0 || k < 0 ? siac_range_length(x) : 1};
  }
  const int64_t row = k * siac_range_length(input->nodes[1]) + j;
  return (stretch){row * siac_range_length(input->nodes[0]) + i,
                   contiguous_nodes(input, 0, i, siac_range_length(x))};
}

static int64_t stored_in_node(const siac_input_array* input) {
  return (int64_t)input->components * input->modes;
}

int64_t siac_input_span(const siac_input_array* input, siac_range x, int64_t y, int64_t z,
                        const void** start) {
  const int64_t node_bytes = stored_in_node(input) * siac_type_size(input->type);
  int64_t longest = 0;
  *start = input->data;
  while (x.first < x.end) {
    const stretch next = stretch_from(input, x, y, z);
    if (next.start >= 0 && next.nodes * node_bytes > longest) {
      *start = (const char*)input->data + next.start * node_bytes;
      longest = next.nodes * node_bytes;
    }
    x.first += next.nodes;
  }
  return longest;
}

static void spread_modes(const siac_input_array* input, int64_t first, int64_t tuples, double* to) {
  const int tensor_size = input->dofs[0] * input->dofs[1] * input->dofs[2];
  for (int64_t tuple = 0; tuple < tuples; ++tuple, to += tensor_size) {
    for (int mode = 0; mode < input->modes; ++mode, ++first) {
      to[input->tensor_index[mode]] = siac_value_at(input->data, input->type, first);
    }
  }
}

static void copy_stretch(const siac_input_array* input, stretch nodes, double* to) {
  const int64_t count = nodes.nodes * siac_input_node_size(input);
  const int64_t first = nodes.start * stored_in_node(input);
  if (nodes.start < 0 || input->tensor_index) {
    memset(to, 0, (size_t)count * sizeof *to);
    spread_modes(input, first, nodes.start < 0 ? 0 : nodes.nodes * input->components, to);
  } else if (input->type == SIAC_TYPE_FLOAT) {
    for (int64_t i = 0; i < count; ++i) {
      to[i] = ((const float*)input->data)[first + i];
    }
  } else {
    memcpy(to, (const double*)input->data + first, (size_t)count * sizeof *to);
  }
}

void siac_input_copy_row(const siac_input_array* input, siac_range x, int64_t y, int64_t z,
                         double* row) {
  while (x.first < x.end) {
    const stretch next = stretch_from(input, x, y, z);
    copy_stretch(input, next, row);
    row += next.nodes * siac_input_node_size(input);
    x.first += next.nodes;
  }
}

const double* siac_input_tensor(const siac_input_array* input, const int64_t node[3], int component,
                                double* scratch) {
  const int64_t tuple =
      stretch_from(input, siac_range_of(node[0]), node[1], node[2]).start * input->components +
      component;
  if (siac_input_is_plain(input)) {
    return (const double*)input->data + tuple * input->modes;
  }
  siac_input_array tuples = *input;
  tuples.components = 1;
  copy_stretch(&tuples, (stretch){tuple, 1}, scratch);
  return scratch;
}

static int split_row(const siac_input_array* input, const siac_loops* loops, siac_range x,
                     int64_t y, int64_t z, double* scratch, double* lines, int64_t line_stride) {
  const int64_t size = siac_input_node_size(input);
  if (!siac_input_is_plain(input)) {
    siac_input_copy_row(input, x, y, z, scratch);
    return loops->split_tuples(lines, line_stride, scratch, size, siac_range_length(x));
  }
  int spoiled = 0;
  while (x.first < x.end) {
    const stretch next = stretch_from(input, x, y, z);
    if (next.start >= 0) {
      spoiled |= loops->split_tuples(
          lines, line_stride, (const double*)input->data + next.start * size, size, next.nodes);
    }
    for (int64_t value = 0; next.start < 0 && value < size; ++value) {
      memset(lines + value * line_stride, 0, (size_t)next.nodes * sizeof *lines);
    }
    lines += next.nodes;
    x.first += next.nodes;
  }
  return spoiled;
}

int siac_input_read_row(const siac_input_array* input, const siac_loops* loops, siac_range x,
                        int64_t y, int64_t z, double* scratch, double* lines, int64_t line_stride) {
  const int spoiled = split_row(input, loops, x, y, z, scratch, lines, line_stride);
  const double* end = lines + siac_input_node_size(input) * line_stride;
  int64_t stride = line_stride;
  for (int axis = 0; axis < 3; stride *= input->dofs[axis++]) {
    for (double* block = lines; input->nodal[axis] && block < end;
         block += stride * input->dofs[axis]) {
      for (double* line = block; line < block + stride; line += line_stride) {
        loops->to_modes(input->nodal[axis], line, stride, siac_range_length(x));
      }
    }
  }
  return spoiled;
}

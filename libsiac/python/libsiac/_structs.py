"""The C headers' structs and enumerations, under their own names. A test compares the two."""
from ctypes import Structure, c_char, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p

# The names of each enumeration's values, from 0.
STATUSES = ("OK", "Error Argument", "Error Memory", "Error Unsupported", "Error Data",
            "Error Numerical", "Error IO", "Error Aborted", "Warning")
SEVERITIES = ("Trace", "Hint", "Warning")
TYPES = ("Double", "Float")
CENTRINGS = ("Points", "Cells")
MESH_KINDS = ("Cartesian", "Split Boxes", "General", "Unsupported")
METHODS = ("Adaptive", "SIAC", "Compact", "Unfiltered")
BOUNDARIES = ("Stable", "Cell Average", "Position Dependent", "One Sided", "Low Moments", "Auto")
DIRECTIONS = ("Forward", "Backward", "Both")
INTEGRATORS = ("RK45", "RK4")
LINE_ENDS = ("", "Wall", "Seed Outside", "Not Finite", "Limit", "Steps", "Stagnation", "Region")


class siac_error(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1020)]


class siac_message(Structure):
    _fields_ = [("code", c_int), ("severity", c_int), ("text", c_char_p)]


class siac_execution(Structure):
    _fields_ = [("struct_size", c_size_t), ("threads", c_int), ("simd", c_int),
                ("progress", c_void_p), ("progress_context", c_void_p)]


class siac_element(Structure):
    _fields_ = [("struct_size", c_size_t), ("degree", c_int * 3), ("basis", c_int),
                ("space", c_int)]


class siac_grid(Structure):
    _fields_ = [("struct_size", c_size_t), ("dimension", c_int), ("periodic", c_int * 3),
                ("elements", c_int64 * 3), ("lower", c_double * 3), ("upper", c_double * 3),
                ("edges", c_void_p * 3)]


class siac_block(Structure):
    _fields_ = [("struct_size", c_size_t), ("counts", c_int64 * 3), ("first", c_int64 * 3),
                ("origin", c_double * 3), ("spacing", c_double * 3), ("direction", c_double * 9),
                ("coordinates", c_void_p * 3), ("points", c_void_p), ("type", c_int),
                ("ghosts", c_void_p * 2)]


class siac_frame(Structure):
    _fields_ = [("direction", c_double * 9), ("plane", c_double * 3), ("axes", c_int * 3)]


class siac_cells(Structure):
    _fields_ = [("struct_size", c_size_t), ("point_count", c_int64), ("points", c_void_p),
                ("point_type", c_int), ("index_size", c_int), ("cell_count", c_int64),
                ("offsets", c_void_p), ("connectivity_count", c_int64), ("connectivity", c_void_p),
                ("types", c_void_p), ("skipped", c_void_p), ("ghosts", c_void_p * 2)]


class siac_array(Structure):
    _fields_ = [("struct_size", c_size_t), ("name", c_char_p), ("data", c_void_p),
                ("count", c_int64), ("width", c_int), ("type", c_int), ("centring", c_int),
                ("auxiliary", c_int)]


class siac_input_options(Structure):
    _fields_ = [("struct_size", c_size_t), ("arrays", c_void_p), ("array_count", c_int),
                ("degree", c_int), ("basis", c_int), ("space", c_int), ("periodic", c_int * 3),
                ("samples_in_input", c_int), ("mesh_only", c_int), ("tuple_order", c_int),
                ("rectilinear", c_int), ("lagrange", c_int)]


class siac_array_info(Structure):
    _fields_ = [("struct_size", c_size_t), ("name", c_char_p), ("rounding", c_double),
                ("components", c_int), ("degree", c_int * 3), ("basis", c_int), ("space", c_int)]


class siac_plan_options(Structure):
    _fields_ = [("struct_size", c_size_t), ("method", c_int), ("boundary", c_int),
                ("samples_per_element", c_int), ("spline_count", c_int), ("spline_order", c_int),
                ("kernel_scale", c_double), ("interfaces", c_void_p * 3),
                ("interface_count", c_int64 * 3), ("keep_in_range", c_int),
                ("keep_error_estimate", c_int)]


class siac_outputs(Structure):
    _fields_ = [("struct_size", c_size_t), ("type", c_int), ("pad_vectors", c_int),
                ("axes", c_double * 3 * 3), ("value", c_void_p), ("gradient", c_void_p),
                ("hessian", c_void_p), ("divergence", c_void_p), ("vorticity", c_void_p),
                ("q_criterion", c_void_p), ("weight", c_void_p), ("error", c_void_p),
                ("lambda2", c_void_p)]


class siac_verdict(Structure):
    _fields_ = [("struct_size", c_size_t), ("size", c_double), ("jump", c_double),
                ("resolved", c_int), ("backend", c_char_p), ("kernel_fraction", c_double),
                ("estimated_error", c_double), ("action", c_char_p), ("outlook", c_char_p)]


class siac_seeds(Structure):
    _fields_ = [("struct_size", c_size_t), ("points", c_void_p), ("count", c_int64),
                ("velocity", c_void_p), ("velocity_count", c_int), ("direction", c_int),
                ("project", c_int)]


class siac_streamline_options(Structure):
    _fields_ = [("struct_size", c_size_t), ("integrator", c_int), ("time_step", c_double),
                ("tolerance", c_double), ("maximum_time", c_double), ("maximum_length", c_double),
                ("maximum_steps", c_int64), ("axes", c_double * 3 * 3), ("region_count", c_int64)]


class siac_line_point(Structure):
    _fields_ = [("point", c_double * 3), ("time", c_double), ("wrapped", c_int64)]

#include "filter/adaptive/cache.h"

siac_status siac_adaptive_cache_of(const siac_request* request, const siac_backend* wide,
                                   siac_adaptive_cache** cache, siac_request* for_wide) {
  *cache = *request->cache = *request->cache ? *request->cache : calloc(1, sizeof **cache);
  if (!*cache) {
    return SIAC_FAIL_MEMORY(request->call->error, "the filter's tables");
  }
  (*cache)->wide = wide;
  *for_wide = *request;
  for_wide->cache = &(*cache)->wide_cache;
  return SIAC_OK;
}

void siac_adaptive_cache_destroy(void* cache) {
  siac_adaptive_cache* kept = cache;
  if (kept) {
    kept->wide->destroy_cache(kept->wide_cache);
    siac_face_mesh_release(&kept->mesh);
    siac_face_tables_destroy(kept->tables);
    free(kept);
  }
}

siac_status siac_adaptive_tables(siac_call* call, siac_adaptive_cache* cache) {
  siac_simd simd = call->quiet.simd;
  SIAC_TRY(siac_simd_choose(&simd, call->error));
  const siac_face_loops* loops = SIAC_LOOPS_FOR(simd, face_loops);
  cache->tables = cache->tables ? cache->tables : siac_face_tables_create();
  if (!cache->tables) {
    return SIAC_FAIL_MEMORY(call->error, "the filter's tables");
  }
  if (cache->tables->kit.loops != loops) {
    siac_model_store_clear(&cache->tables->models); /* their rounding is the other loops' */
    cache->tables->kit.loops = loops;
  }
  return SIAC_OK;
}

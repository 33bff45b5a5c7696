#define _POSIX_C_SOURCE 200809L /* pread, and the strerror_r that returns an int */
#define _FILE_OFFSET_BITS 64

#include "import/gkyl/source.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static siac_status fail_system(siac_error* error) {
  char reason[128] = "";
  (void)strerror_r(errno, reason, sizeof reason);
  return SIAC_FAIL(error, SIAC_ERROR_IO,
                   "The file cannot be read: %s. Check its name and its permissions.", reason);
}

siac_status siac_gkyl_source_open(siac_gkyl_source* source, const char* path, siac_error* error) {
  /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
  *source = (siac_gkyl_source){.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
  struct stat facts;
  if (source->descriptor < 0 || fstat(source->descriptor, &facts) != 0) {
    return fail_system(error);
  }
  if (!S_ISREG(facts.st_mode)) {
    return SIAC_FAIL(error, SIAC_ERROR_IO, "This is not a regular file. Name a .gkyl file.");
  }
  source->size = facts.st_size;
  return SIAC_OK;
}

void siac_gkyl_source_close(siac_gkyl_source* source) {
  if (source->descriptor >= 0) {
    (void)close(source->descriptor);
    source->descriptor = -1;
  }
}

siac_status siac_gkyl_source_require(const siac_gkyl_source* source, int64_t offset, uint64_t count,
                                     int64_t size, const char* what, siac_error* error) {
  if (count > (uint64_t)((source->size - offset) / size)) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The file is cut short or damaged: its %" PRId64 " bytes do not hold %s. Wait "
                     "until Gkeyll has written it, or copy it again.",
                     source->size, what);
  }
  return SIAC_OK;
}

static siac_status read_from_disk(int descriptor, int64_t offset, size_t size, unsigned char* bytes,
                                  siac_error* error) {
  for (size_t done = 0; done < size;) {
    const ssize_t received = pread(descriptor, bytes + done, size - done, offset + (int64_t)done);
    if (received > 0) {
      done += (size_t)received;
    } else if (received == 0) {
      return SIAC_FAIL(error, SIAC_ERROR_IO, "The file shrank while it was open. Open it again.");
    } else if (errno != EINTR) {
      return fail_system(error);
    }
  }
  return SIAC_OK;
}

static void reverse_each(unsigned char* items, int64_t count, int size) {
  for (unsigned char* item = items; item < items + count * size; item += size) {
    for (int low = 0, high = size - 1; low < high; ++low, --high) {
      const unsigned char byte = item[low];
      item[low] = item[high];
      item[high] = byte;
    }
  }
}

siac_status siac_gkyl_source_read(const siac_gkyl_source* source, int64_t* offset, int64_t count,
                                  int size, void* items, siac_error* error) {
  SIAC_TRY(siac_gkyl_source_require(source, *offset, (uint64_t)count, size, "its header", error));
  const int64_t bytes = count * size;
  if (source->descriptor >= 0) {
    SIAC_TRY(read_from_disk(source->descriptor, *offset, (size_t)bytes, items, error));
  } else {
    memcpy(items, source->bytes + *offset, (size_t)bytes);
  }
  if (source->swapped) {
    reverse_each(items, count, size);
  }
  *offset += bytes;
  return SIAC_OK;
}

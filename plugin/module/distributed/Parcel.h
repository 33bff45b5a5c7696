// The bytes of a message between ranks, which all run the same build.
#ifndef SIAC_PLUGIN_PARCEL_H
#define SIAC_PLUGIN_PARCEL_H

#include <algorithm>
#include <cstring>
#include <string>
#include <type_traits>
#include <vector>

namespace siac_plugin {

// Values are taken in the order in which they were put.
class Parcel {
public:
  std::vector<char> Bytes;

  bool HasMore() const { return this->Taken < this->Bytes.size(); }

  Parcel& PutBytes(const void* data, size_t size) {
    const size_t end = this->Bytes.size();
    this->Bytes.resize(end + size);
    std::copy_n(static_cast<const char*>(data), size, this->Bytes.data() + end);
    return *this;
  }
  const char* TakeBytes(size_t size) {
    this->Taken += size;
    return this->Bytes.data() + (this->Taken - size);
  }

  // A plain value, or a string or vector of anything that can be put.
  template <typename Value> Parcel& Put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      this->PutBytes(&value, sizeof value);
    } else {
      this->Put(value.size());
      for (const auto& item : value) {
        this->Put(item);
      }
    }
    return *this;
  }
  template <typename Value> Value Take() {
    Value value{};
    if constexpr (std::is_trivially_copyable_v<Value>) {
      std::memcpy(&value, this->TakeBytes(sizeof value), sizeof value);
    } else {
      value.resize(this->Take<size_t>());
      for (auto& item : value) {
        item = this->Take<typename Value::value_type>();
      }
    }
    return value;
  }

private:
  size_t Taken = 0;
};

} // namespace siac_plugin

#endif

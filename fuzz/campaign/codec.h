// Records and messages as JSON. Decoding throws std::runtime_error.
#pragma once

#include <string>

#include "fuzz/campaign/message.h"

namespace leantwin::fuzz {

std::string encode_record(const Record& record);
Record decode_record(const std::string& json);

std::string encode_message(const Message& message);
Message decode_message(const std::string& json);

}  // namespace leantwin::fuzz

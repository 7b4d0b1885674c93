#include "fuzz/campaign/codec.h"

#include <simdjson.h>

#include <stdexcept>
#include <type_traits>

#include "fuzz/support/json.h"

namespace leantwin::fuzz {
namespace {

// Raise it whenever an older program would misread the file.
constexpr std::uint64_t kRecordVersion = 1;
constexpr std::string_view kRecordFormat = "leantwin-campaign";

// Each structure's fields are listed once, for writing and for reading.
template <class Item, class Visit>
void visit_fields(Item& item, Visit field) {
  using Plain = std::remove_const_t<Item>;
  if constexpr (std::is_same_v<Plain, Record>) {
    field("runs", item.runs), field("findings", item.findings), field("sample", item.sample);
  } else if constexpr (std::is_same_v<Plain, Run>) {
    field("subject", item.subject), field("seed", item.seed), field("shard", item.shard);
    field("done", item.done), field("seconds", item.seconds), field("tally", item.tally);
    field("timeline", item.timeline), field("hits", item.hits);
  } else if constexpr (std::is_same_v<Plain, Shard>) {
    field("index", item.index), field("count", item.count);
  } else if constexpr (std::is_same_v<Plain, Range>) {
    field("begin", item.begin), field("end", item.end);
  } else if constexpr (std::is_same_v<Plain, Tally>) {
    field("cases", item.cases), field("valid", item.valid), field("undecided", item.undecided);
    field("known", item.known), field("nodes", item.nodes), field("tables", item.tables);
  } else if constexpr (std::is_same_v<Plain, CountTable>) {
    field("name", item.name), field("rows", item.rows);
  } else if constexpr (std::is_same_v<Plain, Count>) {
    field("name", item.name), field("count", item.count);
  } else if constexpr (std::is_same_v<Plain, Moment>) {
    field("seconds", item.seconds), field("cases", item.cases);
  } else if constexpr (std::is_same_v<Plain, Hits>) {
    field("id", item.id), field("count", item.count), field("seconds", item.seconds);
  } else if constexpr (std::is_same_v<Plain, Finding>) {
    field("sighting", item.sighting), field("seconds", item.seconds), field("state", item.state);
    field("view", item.view), field("replay_command", item.replay_command);
    field("diff_command", item.diff_command), field("diff_extension", item.diff_extension);
  } else if constexpr (std::is_same_v<Plain, Sighting>) {
    field("cause", item.cause), field("seeds", item.seeds), field("case", item.case_number);
    field("killed_worker", item.killed_worker);
  } else if constexpr (std::is_same_v<Plain, Cause>) {
    field("class", item.kind), field("reason", item.reason), field("topic", item.topic);
  } else if constexpr (std::is_same_v<Plain, CaseView>) {
    field("facts", item.facts), field("answers", item.answers), field("text", item.text);
    field("explanation", item.explanation), field("derivations", item.derivations);
  } else if constexpr (std::is_same_v<Plain, NamedAnswer>) {
    field("checker", item.checker), field("crashed", item.answer.crashed);
    field("reason", item.answer.verdict.reason), field("message", item.answer.verdict.message);
    field("exhibits", item.answer.verdict.exhibits);
  } else if constexpr (std::is_same_v<Plain, Exhibit>) {
    field("label", item.label), field("text", item.text);
  } else if constexpr (std::is_same_v<Plain, translate::Explanation>) {
    field("rule", item.rule), field("premise", item.premise), field("path", item.path);
    field("subterm", item.subterm), field("context", item.context);
    field("expected", item.expected), field("found", item.found);
  } else if constexpr (std::is_same_v<Plain, translate::Derivation>) {
    field("rule", item.rule), field("conclusion", item.conclusion);
    field("premises", item.premises), field("truncated", item.truncated);
  } else if constexpr (std::is_same_v<Plain, Message>) {
    field("batch", item.batch), field("draft", item.draft), field("error", item.error);
    field("first_sighting", item.first_sighting), field("finished", item.finished);
  } else if constexpr (std::is_same_v<Plain, Batch>) {
    field("numbers", item.numbers), field("tally", item.tally), field("sightings", item.sightings);
  } else {
    static_assert(std::is_same_v<Plain, Draft>);
    field("view", item.view), field("ndjson", item.ndjson);
    field("diff_command", item.diff_command), field("recurred", item.recurred);
  }
}

template <class Item>
constexpr bool kIsScalar = std::is_arithmetic_v<Item> || std::is_same_v<Item, std::string>;
template <class Item>
constexpr bool kIsOptional = requires(Item item) { item.has_value(); };
template <class Item>
constexpr bool kIsList = requires(Item item) { item.emplace_back(); };

template <class Item>
Json as_json(const Item& item) {
  if constexpr (kIsScalar<Item>) {
    return item;
  } else if constexpr (std::is_enum_v<Item>) {
    return to_string(item);
  } else if constexpr (kIsOptional<Item>) {
    return item ? as_json(*item) : Json();
  } else if constexpr (kIsList<Item>) {
    JsonArray array;
    for (const auto& element : item) array.add(as_json(element));
    return array;
  } else {
    JsonObject object;
    visit_fields(item,
                 [&](const char* key, const auto& field) { object.add(key, as_json(field)); });
    return object;
  }
}

template <class Kind>
Kind kind_named(std::string_view name) {
  if constexpr (std::is_same_v<Kind, Reason>) {
    if (name == to_string(Reason::none)) return Reason::none;
    if (const std::optional<Reason> reason = parse_reason(name)) return *reason;
  } else {
    for (std::uint8_t index = 0; index <= static_cast<std::uint8_t>(Kind::last); ++index) {
      if (to_string(Kind{index}) == name) return Kind{index};
    }
  }
  throw std::runtime_error("it has the unknown word " + Json(name).text());
}

template <class Item>
void read_json(simdjson::dom::element json, Item& item) {
  if constexpr (std::is_same_v<Item, std::string>) {
    item = json.get_string().value();
  } else if constexpr (kIsScalar<Item>) {
    item = json.get<Item>().value();
  } else if constexpr (std::is_enum_v<Item>) {
    item = kind_named<Item>(json.get_string().value());
  } else if constexpr (kIsOptional<Item>) {
    if (!json.is_null()) read_json(json, item.emplace());
  } else if constexpr (kIsList<Item>) {
    const simdjson::dom::array array = json.get_array().value();
    for (const simdjson::dom::element element : array) read_json(element, item.emplace_back());
  } else {
    visit_fields(item, [&](const char* key, auto& field) { read_json(json[key].value(), field); });
  }
}

template <class Read>
void with_parsed(const std::string& text, Read read) {
  try {
    simdjson::dom::parser parser;
    read(parser.parse(text).value());
  } catch (const simdjson::simdjson_error& error) {
    throw std::runtime_error(std::string("it is damaged: ") + error.what());
  }
}

}  // namespace

std::string encode_record(const Record& record) {
  JsonObject object;
  object.add("format", kRecordFormat).add("version", kRecordVersion);
  visit_fields(record,
               [&](const char* key, const auto& field) { object.add(key, as_json(field)); });
  return Json(object).text() + "\n";
}

Record decode_record(const std::string& json) {
  Record record;
  with_parsed(json, [&](simdjson::dom::element root) {
    if (std::string_view format; root["format"].get(format) || format != kRecordFormat) {
      throw std::runtime_error("it is not the record of a campaign");
    }
    if (const std::uint64_t version = root["version"].get_uint64(); version != kRecordVersion) {
      throw std::runtime_error("it is of version " + std::to_string(version) +
                               ", and this program reads " + std::to_string(kRecordVersion));
    }
    read_json(root, record);
  });
  return record;
}

std::string encode_message(const Message& message) {
  return as_json(message).text();
}

Message decode_message(const std::string& json) {
  Message message;
  with_parsed(json, [&](simdjson::dom::element root) { read_json(root, message); });
  return message;
}

}  // namespace leantwin::fuzz

// The only file that sees yaml-cpp. It takes the parser's events, not its nodes, so that limits apply as the tree
// grows.
#include "host/text/yaml_reader.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"
#include "host/text/yaml_diagnosis.hpp"

namespace germgrain::host {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  Tree take() { return std::move(root_); }
  const Place& document_start() const { return document_start_; }

  void OnDocumentStart(const YAML::Mark& mark) override { document_start_ = place_of(mark); }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(mark, Tree::Kind::null, ""), anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Tree scalar = start(mark, Tree::Kind::scalar, tag);
    scalar.text = valid_utf8(value);
    scalar.quoted = tag == "!" || tag.ends_with(":str");
    if (scalar.text.find('\0') != std::string_view::npos) scalar.fail("text cannot hold a zero byte");
    if (scalar.quoted) {
      require_closing_quote(mark);
    } else if (scalar.text.starts_with("\u00A0") || scalar.text.find(":\u00A0") != std::string::npos) {
      scalar.fail(no_break_message);  // text copied from a web page
    }
    if (expects_key()) open_.back().key_offset = offset_of(mark);
    finish(std::move(scalar), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const Place place = place_of(mark);
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) place.fail("this alias stands inside the node that it names");
    count_copy(found->second, open_.size(), place);
    finish(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(start(mark, Tree::Kind::list, tag), anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(start(mark, Tree::Kind::map, tag), anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    Tree tree;
    YAML::anchor_t anchor = YAML::NullAnchor;
    bool flow = false;
    std::optional<Tree> key;  ///< waiting for its value
    std::size_t key_offset = 0;
    std::map<std::string, int> key_lines;
    std::vector<Tree> merged;
  };

  Place place_of(const YAML::Mark& mark) const { return {file_, mark.line + 1, mark.column + 1}; }
  std::size_t offset_of(const YAML::Mark& mark) const { return std::min<std::size_t>(mark.pos, text_.size()); }
  bool expects_key() const { return !open_.empty() && open_.back().tree.is_map() && !open_.back().key; }

  void count(std::size_t nodes, std::size_t depth, const Place& place) {
    if (depth > max_scene_depth) {
      place.fail("nesting is over the limit of " + std::to_string(max_scene_depth) + " levels");
    }
    nodes_ += nodes;
    if (nodes_ > max_scene_nodes) {
      place.fail("with its aliases expanded, the scene is over the limit of " + std::to_string(max_scene_nodes) +
                 " values");
    }
  }

  /// Long text counts as several values, or a few aliases of it could fill the memory.
  void count_copy(const Tree& tree, std::size_t depth, const Place& place) {
    std::size_t bytes = tree.text.size();
    for (const std::string& key : tree.keys) bytes += key.size();
    count(1 + bytes / 128, depth, place);
    for (const Tree& item : tree.items) count_copy(item, depth + 1, place);
  }

  Tree start(const YAML::Mark& mark, Tree::Kind kind, const std::string& tag) {
    Tree tree;
    tree.kind = kind;
    tree.place = tree.key_place = place_of(mark);
    count(1, open_.size(), tree.place);
    const bool known =
        tag.size() <= 1 || (tag.starts_with("tag:yaml.org,2002:") && tag.find('/') == std::string_view::npos);
    if (!known) tree.fail("the tag " + in_quotes(tag) + " means nothing in a scene");
    // The parser takes some tabs for no indentation at all, which would move a key to another map.
    if (kind != Tree::Kind::null && !open_.empty() && !open_.back().flow) {
      const std::size_t offset = offset_of(mark);
      const std::size_t column = std::min<std::size_t>(mark.column, offset);
      const std::string_view before = text_.substr(offset - column, column);
      if (before.find('\t') < before.find_first_not_of(" \t")) tree.fail(tab_message);
    }
    return tree;
  }

  /// The parser lets the end of the file close a quote.
  void require_closing_quote(const YAML::Mark& mark) const {
    std::size_t at = offset_of(mark);
    while (at < text_.size() && (text_[at] == '&' || text_[at] == '!')) {
      at = text_.find_first_not_of(" \t\n", text_.find_first_of(" \t\n", at));
    }
    if (at < text_.size() && (text_[at] == '"' || text_[at] == '\'') &&
        closing_quote(text_, at) == std::string_view::npos) {
      place_in_text(text_, at, file_).fail(open_quote_message);
    }
  }

  void open(Tree tree, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    const bool flow = style == YAML::EmitterStyle::Flow || (!open_.empty() && open_.back().flow);
    Collection& collection = open_.emplace_back();
    collection.tree = std::move(tree);
    collection.anchor = anchor;
    collection.flow = flow;
  }

  void close() {
    Collection done = std::move(open_.back());
    open_.pop_back();
    // A map's own keys win over merged ones, and earlier merged maps over later ones.
    for (Tree& source : done.merged) {
      if (!source.is_map()) source.fail("'<<' merges a map, or a list of maps");
      for (std::size_t k = 0; k < source.keys.size(); ++k) {
        if (!done.key_lines.emplace(source.keys[k], 0).second) continue;
        done.tree.keys.push_back(std::move(source.keys[k]));
        done.tree.items.push_back(std::move(source.items[k]));
      }
    }
    if (done.tree.keys.size() > max_map_keys)
      done.tree.fail("this is over the limit of " + std::to_string(max_map_keys) + " keys in a map");
    finish(std::move(done.tree), done.anchor);
  }

  void finish(Tree tree, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(tree, 0, tree.place);
      anchors_[anchor] = tree;
    }
    if (open_.empty()) {
      root_ = std::move(tree);
    } else if (open_.back().tree.is_list()) {
      open_.back().tree.items.push_back(std::move(tree));
    } else if (expects_key()) {
      if (tree.is_map()) tree.fail("a key must be text; a name that holds braces needs quotes, as in \"{index}.png\"");
      if (!tree.is_scalar()) tree.fail("a key is missing here, or is not text");
      open_.back().key = std::move(tree);
    } else {
      add_entry(open_.back(), std::move(tree));
    }
  }

  void add_entry(Collection& map, Tree value) const {
    Tree key = std::move(*map.key);
    map.key.reset();
    if (value.is_null()) {
      value.place = key.place;
      if (map.flow && !key.quoted) refuse_stray_key(map, key);
    }
    value.key_place = key.place;
    if (key.text == "<<" && !key.quoted) {
      if (!value.is_list()) {
        map.merged.push_back(std::move(value));
        return;
      }
      for (Tree& item : value.items) map.merged.push_back(std::move(item));
      return;
    }
    const auto [first, fresh] = map.key_lines.emplace(key.text, key.place.line);
    if (!fresh) {
      key.fail(in_quotes(key.text) + " is given twice, here and on line " + std::to_string(first->second));
    }
    map.tree.keys.push_back(std::move(key.text));
    map.tree.items.push_back(std::move(value));
  }

  /// `{r: 0,5}` and `{r:5}` are valid YAML, with a key that nobody meant.
  void refuse_stray_key(const Collection& map, const Tree& key) const {
    const std::size_t at = map.key_offset;
    if (at >= 2 && text_[at - 1] == ',' && is_digit(text_[at - 2]) && parse_number(key.text) &&
        !map.tree.items.empty()) {
      const Tree& whole = map.tree.items.back();
      whole.fail("a comma splits " + in_quotes(whole.text + "," + key.text) +
                 " in two; write decimals with a point, and thousands without a separator");
    }
    if (const std::size_t colon = key.text.find(':'); colon != std::string_view::npos) {
      key.fail("a space is missing after the colon; write " +
               in_quotes(key.text.substr(0, colon + 1) + " " + key.text.substr(colon + 1)));
    }
  }

  std::string_view text_;
  const std::string& file_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, Tree> anchors_;
  std::size_t nodes_ = 0;
  Place document_start_;
  Tree root_;
};

/// JSON spells a character beyond U+FFFF as two escapes, which the parser refuses; YAML spells it as one.
std::string with_surrogates_joined(const std::string& text) {
  const auto escape_at = [&](std::size_t at) -> unsigned long {
    if (text.compare(at, 2, "\\u") != 0 ||
        text.substr(at + 2, 4).find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos) {
      return 0;
    }
    return std::stoul(text.substr(at + 2, 4), nullptr, 16);
  };
  std::string joined;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at + 12 <= text.size() && escape_at(at) >> 10 == 0x36 && escape_at(at + 6) >> 10 == 0x37) {
      const unsigned long code = 0x10000 + ((escape_at(at) & 0x3FF) << 10) + (escape_at(at + 6) & 0x3FF);
      joined += "\\U";
      for (int shift = 28; shift >= 0; shift -= 4) joined += "0123456789abcdef"[code >> shift & 15];
      at += 11;
    } else {
      joined += text[at];
    }
  }
  return joined;
}

Tree only_document(const std::string& text, const std::string& name) {
  std::istringstream stream(text);
  YAML::Parser parser(stream);
  TreeBuilder first(text, name);
  parser.HandleNextDocument(first);
  Tree root = first.take();
  if (root.is_null()) root.place = root.key_place = {name, 1, 1};
  // A closing "---" makes one more, empty document. A stray comma makes them for ever.
  TreeBuilder rest(text, name);
  if (parser.HandleNextDocument(rest)) {
    const Place start = rest.document_start();
    if (!rest.take().is_null() || parser.HandleNextDocument(rest)) {
      start.fail("a second document or stray text starts here; a file holds one scene");
    }
  }
  return root;
}

}  // namespace

Tree parse_yaml(std::string_view bytes, const std::string& name) {
  if (bytes.size() > max_scene_bytes) {
    Place{name}.fail("over the scene size limit of " + std::to_string(max_scene_bytes >> 20) + " MB");
  }
  const std::string text = decode_text(bytes);
  const auto control = std::find_if(
      text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20 && c != '\n' && c != '\t'; });
  if (control != text.end()) {
    place_in_text(text, control - text.begin(), name).fail("a control character; this is not a YAML text file");
  }
  try {
    return only_document(text, name);
  } catch (const YAML::Exception& fault) {
    if (fault.msg.starts_with(YAML::ErrorMsg::INVALID_UNICODE)) {
      if (const std::string joined = with_surrogates_joined(text); joined != text) return parse_yaml(joined, name);
    }
    explain_yaml_fault(text, name, std::min<std::size_t>(std::max(fault.mark.pos, 0), text.size()), fault.msg);
  }
}

}  // namespace germgrain::host

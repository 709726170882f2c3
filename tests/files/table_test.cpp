// Tables in and out, and files that appear whole.
#include <sys/resource.h>

#include <catch2/catch.hpp>
#include <csignal>

#include "host/files/csv_reader.hpp"
#include "host/files/csv_writer.hpp"
#include "host/files/image_writer.hpp"
#include "tests/files/support.hpp"

namespace germgrain::host::test {
namespace {

using Catch::Contains;
using Numbers = std::vector<double>;

CsvTable table_of(const std::string& text) { return parse_csv(text, "t.csv"); }

TEST_CASE("Every way of saving a table gives the same points") {
  const std::string plain = "x,y\n1.125,2.5\n-3.25,1234.5\n";
  const std::vector<std::string> files{
      plain,
      "\xEF\xBB\xBFx,y\r\n1.125,2.5\r\n-3.25,1234.5",
      "\xFF\xFE" + utf16("x\ty\n1.125\t2.5\n-3.25\t1234.5\n", false),
      "x;y\n1,125;2,5\n-3,25;1234,5\n",
      "x;y\n1,125;2,5\n−3,25;1.234,5\n",
      "x;y\n1,125;2,5\n-3,25;1\u00A0234,5\n",
      "sep=;\nx;y\n1.125;2.5\n-3.25;1'234.5\n",
      "x,y\n\"1,125\",\"2,5\"\n\"-3,25\",\"1234,5\"\n",
      "x,y\n1.125,2.5\n-3.25,\"1,234.5\"\n",
      "Plot 7, J\344dra\xE5s\n\nX,Y\n1.125,2.5\n\n-3.25,1234.5\n,\n\n",
      "Plot,7\nScale,2,5\nx,y\n1.125,2.5\n-3.25,1234.5\n",
      "x,y\nmm,mm\n1.125,2.5\nx,y\n-3.25,1234.5\nEnd of list\n",
      "X (µm) , Y [µm]\n 1.125 , 2.5 \n -3.25 , 1.2345E+03\n",
      " ,Area,X,Y\n1,12,1.125,2.5\n2,12,-3.25,1234.5\n",
      " ,Label,X,Y\n1,a,1.125,2.5\n2,a,-3.25,1234.5\n3,Mean,0,0\n4,SD,0,0\n5,Min,0,0\n6,Max,0,0\n",
      "y,note,x\n2.5,\"a; \"\"b\"\",\nc\",1.125\n1234.5,5\" pipe,-3.25,see above\n",
      "\"x\" \"y\"\n\"1\" 1.125 2.5\n\"2\" -3.25 1234.5\n",
      "# x y\n1.125e+00   2.5\n# 2 more\n-3.25  1234.5\n",
      "1.125,2.5\n-3.25,1234.5\n",
      "1,125 2,5\n-3,25 1234,5\n",
      "Trees of plot 7\n1.125,2.5\n-3.25,1234.5\n",
  };
  for (const std::string& file : files) {
    INFO(file);
    const CsvTable table = table_of(file);
    CHECK(table.numbers("x") == Numbers{1.125, -3.25});
    CHECK(table.numbers("Y") == Numbers{2.5, 1234.5});
  }
  CHECK(table_of(plain).notes.empty());
}

TEST_CASE("One column, no rows, repeated points and keys are all kept") {
  CHECK(table_of("radius\n1,5\n2\n2,25\n").numbers("radius") == Numbers{1.5, 2, 2.25});
  CHECK(table_of("radius\n1.5\n2\n").numbers("radius") == Numbers{1.5, 2});
  CHECK(table_of("1.5\n2\n").columns.at(0).numbers == Numbers{1.5, 2});
  CHECK(table_of("x,y\n").numbers("y").empty());
  CHECK(table_of("1,2\n1,2\n").numbers("y") == Numbers{2, 2});
  CHECK(table_of("key,x\n18446744073709551615,1\n007,2\n").find("key")->text ==
        std::vector<std::string>{"18446744073709551615", "007"});
}

TEST_CASE("What a table leaves open is noted") {
  CHECK_THAT(table_of("x\ty\n1,125\t2,500\n").notes.at(0), Contains("'1,125' is read as the decimal mark"));
  CHECK_THAT(table_of("x,y\n1,2\nNA,NA\n3,4\n").notes.at(0), Contains("line 3 is skipped"));
  CHECK_THAT(table_of("1,2,3\n4,5,6\n").notes.at(0), Contains("no header"));
}

TEST_CASE("A faulty table is refused with its line") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"x,y\n1,2\n3,NA\n4,5\n", "t.csv:3: the column 'y' holds 'NA'"},
      {"1,NA\n3,4\n5,6\n", "t.csv:1: the column 'y' holds 'NA'"},
      {"x,y\n1,\n3,4\n5,6\n", "t.csv:2: the column 'y' is empty"},
      {"x,y\n1.5,\n2.5,\n", "t.csv:2: the column 'y' is empty"},
      {"x,y\n1,inf\n", "t.csv:2: the column 'y' holds 'inf'"},
      {"x,y\n1,5,2,5\n", "t.csv:2: this row has 4 cells, not 2; decimal commas"},
      {"x;y\n1;2,5\n1;3,5\n1;2.5\n", "t.csv:4: the column 'y' holds '2.5', but"},
      {"east,north\n1,2\n", "no column is named 'y' among 'east', 'north'"},
      {"x,y,Y\n1,2,3\n", "two columns"},
      {"\n\n", "empty"},
      {"PK\3\4", "workbook"},
      {"1" + std::string(20000, ',') + "1\n1,2\n1,2\n", "limit"},
  };
  for (const auto& fault : faults) {
    CHECK_THAT(refusal([&] { table_of(fault.first).numbers("y"); }), Contains(fault.second));
  }
}

TEST_CASE("A written table keeps text as text and numbers exact") {
  const Folder folder;
  const auto written = [&](const CsvRows& rows) {
    CsvWriter writer(folder / "t.csv", {"source", "x", "y"});
    writer.append(rows);
    writer.commit();
    return read_bytes(folder / "t.csv");
  };
  CsvRows rows;
  rows.text("=1+1,\"a\".png").number(-0.1).number(NAN).end_row();
  rows.text("@a").number(1.0 / 3).integer(-7).end_row();
  CHECK(written(rows) == "source,x,y\n\"'=1+1,\"\"a\"\".png\",-0.1,\n'@a,0.3333333333333333,-7\n");
  CHECK(read_csv(folder / "t.csv").numbers("x") == Numbers{-0.1, 1.0 / 3});
  rows.clear();
  rows.text(
          "Gr\xF6\xDF"
          "e")
      .empty()
      .empty()
      .end_row();
  CHECK(written(rows) == "\xEF\xBB\xBFsource,x,y\nGröße,,\n");
  CHECK(folder.entries() == 1);
}

TEST_CASE("A file appears whole or not at all") {
  const Folder folder;
  write_whole(folder / "a.txt", "old");
  {
    WholeFile abandoned(folder / "a.txt");
    abandoned.write(std::string(1 << 20, 'x'));
    CHECK(read_bytes(folder / "a.txt") == "old");
  }
  CHECK(folder.entries() == 1);
  write_whole(folder / "a.txt", "new");
  CHECK(read_bytes(folder / "a.txt") == "new");
  write_whole(folder / ("b/c/" + std::string(255, 'n')), "");
  CHECK(folder.entries() == 2);
  CHECK_THAT(refusal([&] { write_whole(folder / "a.txt/d", ""); }), Contains("a.txt/d: cannot be written"));
  CHECK_THAT(refusal([&] { write_whole(folder / "b", ""); }), Contains("directory"));
  CHECK_THAT(refusal([&] { read_bytes(folder / "absent"); }), Contains("absent: no such file"));
  CHECK_THAT(refusal([&] { read_bytes(folder / "b"); }), Contains("folder"));
  CHECK_THAT(refusal([&] { read_bytes(folder / "a.txt", 2); }), Contains("limit"));
}

TEST_CASE("A write that runs out of room is reported and leaves nothing") {
  const Folder folder;
  const std::vector<float> picture(512 * 512, 0.5F);
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  for (const char* name : {"a.png", "a.tif", "a.npy"}) {
    std::string message;
    setrlimit(RLIMIT_FSIZE, &small);
    try {
      write_image(folder / name, picture.data(), {512, 512});
    } catch (const std::runtime_error& fault) {
      message = fault.what();
    }
    setrlimit(RLIMIT_FSIZE, &before);
    CHECK_THAT(message, Contains(name) && Contains("cannot be written"));
  }
  std::signal(SIGXFSZ, handler);
  CHECK(folder.entries() == 0);
}

}  // namespace
}  // namespace germgrain::host::test

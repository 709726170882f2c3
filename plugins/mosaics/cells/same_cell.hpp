// W(d) for each family of mosaics: the chance that two points d apart, in a random direction, lie in one cell.
#pragma once

namespace germgrain::mosaics {

double lines_same_cell(double distance, double intensity);
/// For Poisson germs.
double voronoi_same_cell(double distance, double intensity);
double delaunay_same_cell(double distance, double intensity);
/// For a constant rate, which is given over the speed.
double johnson_mehl_same_cell(double distance, double rate_by_speed);
/// For regular tilings by polygons of 3, 4 or 6 corners.
double regular_same_cell(double distance, int corners, double side);

/// Edge length in unit area, which is -pi/2 times the slope of W at 0.
double voronoi_edge_length(double intensity);
double delaunay_edge_length(double intensity);
double johnson_mehl_edge_length(double rate_by_speed);
double regular_edge_length(int corners, double side);

}  // namespace germgrain::mosaics

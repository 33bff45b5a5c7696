// Exact solutions for judging the Adaptive method. Lengths are in elements.
#ifndef SIAC_TESTS_FEATURE_H
#define SIAC_TESTS_FEATURE_H

#include "support/filter_problem.h"

#include <algorithm>
#include <cmath>

namespace filtering {

enum class Shape {
  Bump,
  Packet,
  Front,
  Step,
  Wave,
  Product,         // sin(5x + 0.3) cos(4y - 0.2) cos(3z) on a unit cube of `width` elements
  ProductAndFront, // the same, plus an oblique front about two elements wide
};

constexpr Point kVelocity = {1.0, 0.6, 0.3};

// A feature `width` elements across that moves with kVelocity, and is in place at `time`.
struct Feature {
  int dimension;
  int degree;
  Shape shape;
  double width;
  bool periodic;
  double time;

  // The box in which the feature repeats.
  int Period() const {
    if (shape == Shape::Wave) {
      return static_cast<int>(width * std::ceil(20 / width));
    }
    return static_cast<int>(
        std::max(dimension == 1 ? 48.0 : 16.0, (shape == Shape::Packet ? 6 : 4) * width));
  }

  // Walls cut through the feature, two elements past its middle.
  int Elements() const {
    return shape >= Shape::Product ? static_cast<int>(width)
           : periodic              ? Period()
                                   : Period() / 2 + 2;
  }

  double At(const Point& point, double t) const {
    Point p{};
    for (int axis = 0; axis < dimension; ++axis) {
      p[axis] = point[axis] + (time - t) * kVelocity[axis];
    }
    return shape >= Shape::Product ? Product(p) : Repeating(p);
  }

private:
  double Product(const Point& p) const {
    const double front = std::tanh(p[1] - 0.5 * p[0] - 0.62 * width);
    return std::sin(5 * p[0] / width + 0.3) * std::cos(4 * p[1] / width - 0.2) *
               std::cos(3 * p[2] / width) +
           (shape == Shape::ProductAndFront ? front : 0);
  }

  double Repeating(const Point& p) const {
    double squared = 0;
    double oblique = 0;
    double wave = 1;
    const double period = Period();
    for (int axis = 0; axis < dimension; ++axis) {
      double x = p[axis] - period / 2 - 0.21;
      x -= period * std::rint(x / period); // std::remainder is far slower
      squared += x * x;
      oblique += x / (axis + 1);
      wave *= shape == Shape::Wave ? std::sin(2 * M_PI * x / width + time) : 1;
    }
    switch (shape) {
    case Shape::Bump:
      return std::exp(-9 * squared / (width * width));
    case Shape::Packet:
      return std::exp(-2 * squared / (width * width)) * std::cos(2 * M_PI * oblique / width);
    case Shape::Front: // round a ball
      return std::tanh((squared / (period / 4) - period / 4) / width * 2);
    case Shape::Wave:
      return wave;
    default:
      return squared < (width / 2 + 0.13) * (width / 2 + 0.13);
    }
  }
};

} // namespace filtering

#endif

#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "model/system.hpp"

// Values to nine decimals from a program that shares no code with this one.
namespace aoi::test {

inline System system_of(const std::array<const char*, 7>& parts) {
  return {.reverse = Link::parse(parts[0]),
          .forward = Link::parse(parts[3]),
          .same_slot = parse_same_slot(parts[6]),
          .reverse_queue = Queue::parse(parts[1]),
          .forward_queue = Queue::parse(parts[4]),
          .reverse_loss = Loss::parse(parts[2]),
          .forward_loss = Loss::parse(parts[5])};
}

struct PolicyReference {
  const char* name;
  double average_aoi;
  double request_rate;
  double share_above_12 = NAN;
};

struct LinkReference {
  std::array<const char*, 7> system;  // each link's delay, queue and loss; then the same-slot rule
  std::vector<double> optima;         // at cap 20, with a request cost of 0 and of 2
  std::vector<PolicyReference> policies;
};

inline std::vector<LinkReference> link_references() {
  return {
      {{"geometric:0.4", "latest", "0", "geometric:0.2", "latest", "0.2", "replace"},
       {10.208481095, 10.716474554},
       {{"random:0.3", 11.686681842, 0.300000000, 0.370595109},
        {"periodic:4", 11.304098989, 0.250000000, 0.348171473},
        {"timeout:1:5", 11.476525182, 0.225582455, 0.357430904},
        {"threshold:0:never:never", 11.708333333, 0.133333333, 0.368417104}}},
      {{"geometric:0.4", "latest", "0.3", "geometric:0.2", "latest", "0", "replace"},
       {9.496114466, 10.011034968},
       {{"random:0.3", 10.993720206, 0.300000000, 0.340196954},
        {"periodic:4", 10.565523632, 0.250000000, 0.314896244},
        {"timeout:1:5", 10.868002673, 0.225583153, 0.332765767},
        {"threshold:0:never:never", 10.488095238, 0.166666667, 0.312986663}}},
      {{"geometric:0.7", "latest", "0.1", "geometric:0.5", "latest", "0.2", "replace"},
       {3.889350741, 4.982562530},
       {{"random:0.3", 5.999406373, 0.300000000, 0.083316096},
        {"periodic:4", 5.316717460, 0.250000000, 0.045683354},
        {"timeout:1:5", 5.778650586, 0.235947347, 0.072132403},
        {"threshold:0:never:never", 4.599171232, 0.309734513, 0.025714591}}},
      {{"geometric:0.7", "latest", "0.2:6", "geometric:0.5", "latest", "0.1:3", "replace"},
       {4.752589302, 5.808517361},
       {{"random:0.3", 7.072966526, 0.300000000, 0.144164487},
        {"periodic:4", 6.135651090, 0.250000000, 0.101798279},
        {"timeout:1:5", 6.470826345, 0.236696987, 0.118724748},
        {"threshold:0:never:never", 5.431343274, 0.359640719, 0.077004302}}},
      {{"geometric:0.6", "latest", "0", "geometric:0.4", "none", "0", "replace"},
       {4.329141721, 5.051599601},
       {{"random:0.3", 5.658543537, 0.300000000, 0.056920586},
        {"periodic:4", 4.868000728, 0.250000000, 0.021168877},
        {"timeout:1:5", 4.901846366, 0.241973172, 0.021945856},
        {"threshold:0:never:never", 4.666666667, 0.240000000, 0.019601778}}},
      {{"geometric:0.6", "none", "0", "geometric:0.4", "none", "0.25", "replace"},
       {5.389078715, 6.310319596},
       {{"random:0.3", 7.539132424, 0.300000000, 0.155625778},
        {"periodic:4", 6.468258723, 0.250000000, 0.096616149},
        {"timeout:1:5", 6.796924122, 0.229822213, 0.115816928},
        {"threshold:0:never:never", 6.055555556, 0.240000000, 0.079574610}}},
      {{"geometric:0.6", "latest", "0", "geometric:0.4", "preempt", "0", "replace"},
       {3.166502154, 4.291461031},
       {{"random:0.3", 4.904255319, 0.300000000, 0.036153677},
        {"periodic:4", 4.247619408, 0.250000000, 0.007968817},
        {"timeout:1:5", 4.383451104, 0.241973172, 0.009235401},
        {"threshold:0:never:never", 4.666666667, 0.240000000, 0.019601778}}},
      {{"pmf:0,0.8,0,0,0,0.2", "preempt", "0", "pmf:0,0.8,0,0,0,0.2", "preempt", "0", "replace"},
       {3.593995310, 4.586417376},
       {{"random:0.3", 6.206360856, 0.300000000, 0.069676936},
        {"periodic:4", 5.452380952, 0.250000000, 0.042112000},
        {"timeout:1:5", 6.347768576, 0.201288245, 0.078698873},
        {"threshold:0:never:never", 5.557142857, 0.178571429, 0.024285714}}},
      {{"geometric:0.6", "fifo:2", "0", "geometric:0.4", "fifo:1", "0", "replace"},
       {4.577125875, 5.081828637},
       {{"random:0.3", 5.831931630, 0.300000000, 0.056203000},
        {"periodic:4", 4.856951682, 0.250000000, 0.019722463},
        {"timeout:1:5", 4.930661513, 0.245975523, 0.020898946},
        {"threshold:0:never:never", 4.666666667, 0.240000000, 0.019601778}}},
      {{"geometric:0.8", "latest", "0", "geometric:0.6", "fifo:2", "0.1", "replace"},
       {3.021377821, 3.804552657},
       {{"random:0.3", 4.678410493, 0.300000000, 0.032034945},
        {"periodic:4", 3.741557500, 0.250000000, 0.003699150},
        {"timeout:1:5", 3.828806145, 0.257517465, 0.008285127},
        {"threshold:0:never:never", 3.193121693, 0.342857143, 0.001859627}}},
      {{"pmf:0.5,0.2,0.3", "none", "0.1", "pmf:0.5,0.2,0.3", "latest", "0.2:4", "replace"},
       {3.984144578, 4.995755256},
       {{"random:0.3", 6.554745410, 0.300000000, 0.119983823},
        {"periodic:4", 5.410108709, 0.250000000, 0.066135144},
        {"timeout:1:5", 5.917500450, 0.228331187, 0.088599517},
        {"threshold:0:never:never", 4.770421366, 0.292397661, 0.044663004}}},
      {{"geometric:0.7", "latest", "0.1", "geometric:0.5", "latest", "0.2", "promote"},
       {4.253820889, 5.046163746},
       {{"random:0.3", 6.043240878, 0.300000000, 0.082619019},
        {"periodic:4", 5.322998464, 0.250000000, 0.045458708},
        {"timeout:1:5", 5.781551906, 0.235980082, 0.072072479},
        {"threshold:0:never:never", 4.599171232, 0.309734513, 0.025714591}}},
      {{"pmf:0.5,0.2,0.3", "parallel", "0", "pmf:0,0.8,0,0,0,0.2", "parallel", "0", "replace"},
       {},
       {{"always", 2.532752288, 1}, {"random:0.3", 4.990469586, 0.3}, {"periodic:4", 4.398320000, 0.25}}},
      {{"pmf:0.5,0.2,0.3", "parallel", "0.2", "pmf:0,0.8,0,0,0,0.2", "parallel", "0.2", "replace"},
       {},
       {{"always", 3.128577053, 1}, {"random:0.3", 6.909946527, 0.3}, {"periodic:4", 6.617090432, 0.25}}},
  };
}

}  // namespace aoi::test

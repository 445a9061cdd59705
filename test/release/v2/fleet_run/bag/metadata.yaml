rosbag2_bagfile_information:
  version: 8
  storage_identifier: mcap
  starting_time:
    nanoseconds_since_epoch: 1797847981980451447
  duration:
    nanoseconds: 2142916301
  message_count: 44
  topics_with_message_count:
  - topic_metadata:
      name: /heartbeats
      type: swarmsplit_interfaces/msg/Heartbeat
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 2\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_ac9dcbedfb822455f3685593e98a767d4f61401fdf394eb3400d232aaa68aaac
    message_count: 13
  - topic_metadata:
      name: /plan
      type: swarmsplit_interfaces/msg/Plan
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_af4b6b87740d28cc1a11bd63cfa1e4131db0377ae8585aabb26100123f27997d
    message_count: 3
  - topic_metadata:
      name: /floor_markers
      type: visualization_msgs/msg/MarkerArray
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_86cb8800b6fb05b5eff1abd7a56f62a5641d3ae9a1c29e78e67e704f1d067dcf
    message_count: 1
  - topic_metadata:
      name: /markers
      type: visualization_msgs/msg/MarkerArray
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_86cb8800b6fb05b5eff1abd7a56f62a5641d3ae9a1c29e78e67e704f1d067dcf
    message_count: 3
  - topic_metadata:
      name: /performance
      type: swarmsplit_interfaces/msg/Performance
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_c188cf9ee585c022a0ea59f6b5de8ebc7689367812045b1ce0180c34d2ee5f32
    message_count: 14
  - topic_metadata:
      name: /next_plan
      type: swarmsplit_interfaces/msg/Plan
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_af4b6b87740d28cc1a11bd63cfa1e4131db0377ae8585aabb26100123f27997d
    message_count: 3
  - topic_metadata:
      name: /curves
      type: swarmsplit_interfaces/msg/Curves
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 100\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_3535171ee8fc60354de9ed0f17db059ea44d01e9edcb26b2e2ac6d558ec1aedc
    message_count: 3
  - topic_metadata:
      name: /outcomes
      type: swarmsplit_interfaces/msg/Outcome
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1000\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_2f6a74e6a9155d1adce5a36e3fac99e798c5f33c4a507b46c780122b9917a3fa
    message_count: 4
  compression_format: ''
  compression_mode: ''
  relative_file_paths:
  - bag_0.mcap
  files:
  - path: bag_0.mcap
    starting_time:
      nanoseconds_since_epoch: 1797847981980451447
    duration:
      nanoseconds: 2142916301
    message_count: 44
  custom_data:
    swarmsplit_format: '1'
    swarmsplit_files: '[[["/heartbeats","swarmsplit_interfaces/msg/Heartbeat","- history:
      1\n  depth: 1\n  reliability: 2\n  durability: 2\n  deadline:\n    sec: 9223372036\n    nsec:
      854775807\n  lifespan:\n    sec: 9223372036\n    nsec: 854775807\n  liveliness:
      1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
      false"],["/plan","swarmsplit_interfaces/msg/Plan","- history: 1\n  depth: 1\n  reliability:
      1\n  durability: 1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
      9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec:
      9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions: false"],["/floor_markers","visualization_msgs/msg/MarkerArray","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/markers","visualization_msgs/msg/MarkerArray","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/performance","swarmsplit_interfaces/msg/Performance","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 2\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/next_plan","swarmsplit_interfaces/msg/Plan","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/curves","swarmsplit_interfaces/msg/Curves","-
      history: 1\n  depth: 100\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/outcomes","swarmsplit_interfaces/msg/Outcome","-
      history: 1\n  depth: 1000\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"]],[["bag_0.mcap",1797847981980451447,1797847984123367748,27023,[[0,13],[1,3],[2,1],[3,3],[4,14],[5,3],[6,3],[7,4]]]]]'
  ros_distro: rosbags

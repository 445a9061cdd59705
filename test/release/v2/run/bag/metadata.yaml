rosbag2_bagfile_information:
  version: 8
  storage_identifier: mcap
  starting_time:
    nanoseconds_since_epoch: 1797847881540521921
  duration:
    nanoseconds: 3965222655
  message_count: 143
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
    message_count: 45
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
      name: /floors
      type: swarmsplit_interfaces/msg/Floor
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_43b63470164a13253cf9191bc373565b8d4f587421bea6ebf652a4257fae3970
    message_count: 6
  - topic_metadata:
      name: /arenas
      type: swarmsplit_interfaces/msg/ArenaState
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_2f2be7eaafe82c294859514b42f615f9c7a5849ec1421600f7d28212825f8667
    message_count: 24
  - topic_metadata:
      name: /results
      type: swarmsplit_interfaces/msg/Outcome
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_2f6a74e6a9155d1adce5a36e3fac99e798c5f33c4a507b46c780122b9917a3fa
    message_count: 6
  - topic_metadata:
      name: /tasks/yard/votes
      type: swarmsplit_interfaces/msg/Vote
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_1a079ffce2d5cb0ade03495548a47fdb70f71a8d210d16b627e3b96996ffb57b
    message_count: 18
  - topic_metadata:
      name: /tasks/Halle_Sud_2_684f2b3f/votes
      type: swarmsplit_interfaces/msg/Vote
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_1a079ffce2d5cb0ade03495548a47fdb70f71a8d210d16b627e3b96996ffb57b
    message_count: 10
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
    message_count: 6
  - topic_metadata:
      name: /tasks/dock/votes
      type: swarmsplit_interfaces/msg/Vote
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 10\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_1a079ffce2d5cb0ade03495548a47fdb70f71a8d210d16b627e3b96996ffb57b
    message_count: 7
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
      name: /floor_markers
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
      name: /markers
      type: visualization_msgs/msg/MarkerArray
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_86cb8800b6fb05b5eff1abd7a56f62a5641d3ae9a1c29e78e67e704f1d067dcf
    message_count: 5
  - topic_metadata:
      name: /clock
      type: rosgraph_msgs/msg/Clock
      serialization_format: cdr
      offered_qos_profiles: "- history: 1\n  depth: 1\n  reliability: 1\n  durability:
        2\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
        9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n
        \   sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
        false"
      type_description_hash: RIHS01_692f7a66e93a3c83e71765d033b60349ba68023a8c689a79e48078bcb5c58564
    message_count: 4
  compression_format: ''
  compression_mode: ''
  relative_file_paths:
  - bag_0.mcap
  files:
  - path: bag_0.mcap
    starting_time:
      nanoseconds_since_epoch: 1797847881540521921
    duration:
      nanoseconds: 3965222655
    message_count: 143
  custom_data:
    swarmsplit_format: '1'
    swarmsplit_files: '[[["/heartbeats","swarmsplit_interfaces/msg/Heartbeat","- history:
      1\n  depth: 1\n  reliability: 2\n  durability: 2\n  deadline:\n    sec: 9223372036\n    nsec:
      854775807\n  lifespan:\n    sec: 9223372036\n    nsec: 854775807\n  liveliness:
      1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
      false"],["/curves","swarmsplit_interfaces/msg/Curves","- history: 1\n  depth:
      100\n  reliability: 1\n  durability: 1\n  deadline:\n    sec: 9223372036\n    nsec:
      854775807\n  lifespan:\n    sec: 9223372036\n    nsec: 854775807\n  liveliness:
      1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions:
      false"],["/plan","swarmsplit_interfaces/msg/Plan","- history: 1\n  depth: 1\n  reliability:
      1\n  durability: 1\n  deadline:\n    sec: 9223372036\n    nsec: 854775807\n  lifespan:\n    sec:
      9223372036\n    nsec: 854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec:
      9223372036\n    nsec: 854775807\n  avoid_ros_namespace_conventions: false"],["/floors","swarmsplit_interfaces/msg/Floor","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/arenas","swarmsplit_interfaces/msg/ArenaState","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/results","swarmsplit_interfaces/msg/Outcome","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/tasks/yard/votes","swarmsplit_interfaces/msg/Vote","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/tasks/Halle_Sud_2_684f2b3f/votes","swarmsplit_interfaces/msg/Vote","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/outcomes","swarmsplit_interfaces/msg/Outcome","-
      history: 1\n  depth: 1000\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/tasks/dock/votes","swarmsplit_interfaces/msg/Vote","-
      history: 1\n  depth: 10\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/next_plan","swarmsplit_interfaces/msg/Plan","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/floor_markers","visualization_msgs/msg/MarkerArray","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/markers","visualization_msgs/msg/MarkerArray","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"],["/clock","rosgraph_msgs/msg/Clock","-
      history: 1\n  depth: 1\n  reliability: 1\n  durability: 2\n  deadline:\n    sec:
      9223372036\n    nsec: 854775807\n  lifespan:\n    sec: 9223372036\n    nsec:
      854775807\n  liveliness: 1\n  liveliness_lease_duration:\n    sec: 9223372036\n    nsec:
      854775807\n  avoid_ros_namespace_conventions: false"]],[["bag_0.mcap",1797847881540521921,1797847885505744576,50875,[[0,45],[1,3],[2,3],[3,6],[4,24],[5,6],[6,18],[7,10],[8,6],[9,7],[10,3],[11,3],[12,5],[13,4]]]]]'
  ros_distro: rosbags

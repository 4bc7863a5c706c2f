version: 1
name: Private call
description: Answer, make and end one-to-one calls
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2. Some things do not belong on the group channel.

  Enter answers a ringing call, and h hangs up. To make a call press a, type a few letters of the name, and press Enter.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  injury: [burned hand, twisted ankle, cut arm]
pass_mark: 80
objectives:
  - {check: actions, weight: 4}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - questions
script:
  - {at: 2s, who: Truck 1, say: "Command, Truck 1. Assignment complete. We are available for another task."}
  - {who: Command, say: "Truck 1, Command. Stand by."}
  - {who: Command, do: private-call, to: Engine 2, answer: manual}
  - {after: 1s, who: Engine 2, do: answer, within: 20s}
  - {who: Command, say: "Engine 2, Command. One of your crew has a {injury}. Tell the medic, but keep it off the main channel."}
  - {who: Engine 2, say: "Command, Engine 2. Understood, thank you."}
  - {who: Command, say: "Received."}
  - {who: Engine 2, do: hang-up}
  - {who: Command, do: hang-up, after: 0s}
  - {who: Engine 2, do: private-call, to: Medic 5, say: "Medic 5, Engine 2. We have one injured. Meet us at the front door.", within: 30s}
  - {who: Medic 5, say: "Engine 2, Medic 5. On my way."}
  - {who: Engine 2, do: hang-up}
  - {who: Medic 5, do: hang-up, after: 0s}
  - {who: Command, say: "Engine 2, Command. Give me a progress report. I need conditions, actions and needs."}
  - {who: Engine 2, say: "Command, Engine 2. Water on the fire. Conditions are improving. We need a fan at the main entrance."}
  - {who: Command, say: "Engine 2, Command. Received."}
  - {ask: "What is the injury?", choices: [burned hand, twisted ankle, cut arm], answer: "{injury}"}
  - {do: end}

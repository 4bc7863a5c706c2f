version: 1
name: Into the building
description: Lose the network, then your relay, and keep in touch
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2, going down into a concrete parking garage.

  You will lose the network. Your radio first goes through Truck 1 at the door, and then talks
  directly to the radios near you. Each change costs a moment, and the tone comes later than you
  are used to. Wait for it.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, {name: Truck 1, relay: yes}, Rescue 1]
vary:
  where: [on the roof, in the basement, at the rear]
pass_mark: 80
objectives:
  - {check: wait-for-tone, weight: 4}
  - {check: answers, weight: 3}
  - hold-to-the-end
  - clear-channel
  - questions
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Check the garage for smoke. Truck 1 stays at the door."}
  - {who: Engine 2, say: "Command, Engine 2. Going into the garage."}

  - {after: [3s, 5s], who: Engine 2, do: coverage, to: relay, prompt: "No network on the ramp. Truck 1 now relays for you."}
  - {after: 3s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - {who: Engine 2, say: "Command, Engine 2. Light smoke on level one. Going down."}
  - {who: Command, say: "Received. The sprinkler valve is {where}."}

  - {after: [3s, 5s], who: Rescue 1, do: coverage, to: prose}
  - {who: Engine 2, do: coverage, to: prose, prompt: "You have lost the relay. Only Rescue 1, beside you, can hear you now."}
  - {after: 4s, who: Rescue 1, say: "Engine 2, Rescue 1. We are off the network. Radio check."}
  - {who: Engine 2, say: "Rescue 1, Engine 2. Loud and clear."}
  - {who: Rescue 1, say: "Engine 2, Rescue 1. One car is burning. Go up and tell Command."}
  - {who: Engine 2, say: "Rescue 1, Engine 2. Going up to tell Command."}

  - {after: [3s, 5s], who: Engine 2, do: coverage, to: on-network, prompt: "Back on the ramp, and back on the network."}
  - {after: 3s, who: Engine 2, say: "Command, Engine 2. One car is burning on level two."}
  - {who: Command, say: "Engine 2, Command. Received."}
  - {ask: "Could Command hear you on level two?", choices: ["Yes", "No"], answer: "No"}
  - {do: end}

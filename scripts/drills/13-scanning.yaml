version: 1
name: Scanning
description: Follow three groups, and answer in the right one
duration: 5m
operator: Battalion 1
briefing: |
  You are Battalion 1. Your radio talks in Fireground and also scans Medical and Traffic, which you hear more quietly.

  Answer in the group in which you were called: Tab selects the next one.
  Go back to Fireground afterwards, and repeat reports back. Ambulances are to stage at the {side} of the building.
  The street must stay closed for {time}.
groups:
  - name: Fireground
    members: [{name: Battalion 1, role: supervisor, scan: [Medical, Traffic]}, Engine 2, Truck 1]
  - name: Medical
    members: [Battalion 1, Medic 5, Hospital]
  - name: Traffic
    members: [Battalion 1, Unit 12, Unit 7]
vary:
  street: [Main, Oak, Mill]
  side: [front, [rear, back]]
  time: [[one hour, an hour, sixty minutes], two hours, [thirty minutes, half an hour]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: actions, weight: 5}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 3}
  - {check: questions, weight: 2, required: yes}
script:
  - {at: 2s, who: Engine 2, say: "Battalion 1, Engine 2. We have water on the fire."}
  - who: Battalion 1
    say: "Engine 2, Battalion 1. Water on the fire."
    situation: Repeat the report back.
    expect: {report: water}
  - {after: [1s, 3s], who: Unit 12, say: "Unit 7, Unit 12. I have closed {street} Street."}
  - {who: Unit 7, say: "Received."}
  - {after: [1s, 3s], who: Medic 5, say: "Battalion 1, Medic 5, on Medical. Where do you want us?"}
  - {who: Battalion 1, do: select, to: Medical, prompt: "Medic 5 called on Medical. Select it with Tab.", situation: "Go to the group in which you were called."}
  - who: Battalion 1
    group: Medical
    say: "Medic 5, Battalion 1. Stage at the {side} of the building."
    situation: "You want the ambulance at the {side} of the building."
    expect: {place: "{side}"}
  - {who: Medic 5, say: "Battalion 1, Medic 5. Staging at the {side}."}
  - {who: Battalion 1, do: select, to: Fireground, prompt: "Go back to Fireground with Tab."}
  - {after: [1s, 3s], who: Hospital, meanwhile: yes, say: "Medic 5, Hospital. We can take two patients. Call us when you leave."}
  - {after: 1s, who: Truck 1, say: "Battalion 1, Truck 1. The roof is open. We are coming down."}
  - after: 2s
    who: Battalion 1
    group: Fireground
    say: "Truck 1, Battalion 1. Roof is open, and you are coming down."
    situation: Repeat the report of Truck 1 back.
    expect: {report: roof}
  - {after: [2s, 4s], who: Unit 7, say: "Battalion 1, Unit 7, on Traffic. How long do you need the street closed?"}
  - {who: Battalion 1, do: select, to: Traffic, prompt: "Unit 7 called on Traffic. Select it with Tab.", situation: "Go to the group in which you were called."}
  - who: Battalion 1
    group: Traffic
    say: "Unit 7, Battalion 1. Keep it closed for {time}."
    situation: "You need the street for {time}."
    expect: {time: "{time}"}
  - {who: Unit 7, say: "Battalion 1, Unit 7. Closed for {time}."}
  - {ask: "Which street is closed?", choices: [Main, Oak, Mill, Church], answer: "{street}"}
  - {do: end}

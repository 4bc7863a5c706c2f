version: 1
name: Patient report
description: Ambulance - take a call and give a short report
duration: 4m
operator: Medic 5
briefing: |
  You are Medic 5. Acknowledge the call, report from the scene, and tell Dispatch when you leave.

  Plan each message before you press: the channel is shared.
groups:
  - name: Ambulance
    queueing: yes
    members: [{name: Dispatch, priority: 7}, Medic 5, Medic 9]
vary:
  hospital: [County General, Saint Anne, Riverside]
pass_mark: 80
objectives:
  - {check: answers, weight: 3}
  - {check: length, weight: 2, limit: 12s}
  - {check: dead-air, weight: 2}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - questions
script:
  - {at: 2s, who: Dispatch, say: "Medic 5, Dispatch. Respond to a fall at the library. The caller will meet you at the side door."}
  - {who: Medic 5, say: "Dispatch, Medic 5. On my way."}
  - {who: Medic 9, say: "Dispatch, Medic 9. Two patients at this location. Both have minor injuries."}
  - {who: Dispatch, say: "Medic 9, Dispatch. Received."}
  - {after: [3s, 5s], who: Dispatch, say: "Medic 5, Dispatch. Give me a progress report."}
  - {who: Medic 5, say: "Dispatch, Medic 5. We are with the patient. Adult male, conscious and breathing. He has pain in his chest."}
  - {who: Dispatch, say: "Medic 5, Dispatch. Take him to {hospital}. Advise when you are clear."}
  - {who: Medic 5, say: "Dispatch, Medic 5. Leaving the scene for the hospital. The patient is stable."}
  - {who: Dispatch, say: "Received."}
  - {who: Medic 9, say: "Dispatch, Medic 9. Assignment complete. We are available for another task."}
  - {ask: "Which hospital are you going to?", choices: [County General, Saint Anne, Riverside], answer: "{hospital}"}
  - {do: end}

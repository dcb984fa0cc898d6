/** A water kiosk's menu, which notes each call of its function. */
export const kiosk = `
  unit Kiosk;
  @NotTracked persistent object Step { int menu; int selection; json arguments; }

  MezUssdMenu menuOf(int id, string header) {
    MezUssdMenu menu = MezUssdMenu:new();
    menu.menuId = id;
    menu.headerText = header;
    return menu;
  }
  void offer(MezUssdMenu menu, int order, string text) {
    MezUssdMenuOption option = MezUssdMenuOption:new();
    option.order = order;
    option.text = text;
    menu.menuOptions.append(option);
  }

  @USSD("water kiosk")
  MezUssdMenu respond(int menu, int selection, json arguments) {
    Step step = Step:new();
    step.menu = menu;
    step.selection = selection;
    step.arguments = arguments;
    step.save();
    if (menu == 0) {
      MezUssdMenu first = menuOf(1, "Kiosk");
      offer(first, 9, "Burst");
      offer(first, 1, "Report a leak");
      offer(first, 2, "Nothing");
      return first;
    }
    if (menu == 1 && selection == 1) {
      MezUssdMenu question = menuOf(2, "Where?");
      question.isFreeText = true;
      return question;
    }
    if (menu == 1 && selection == 9) { throw "Burst pipe"; }
    if (menu == 2) {
      string place = arguments.jsonGet("request");
      return menuOf(3, Strings:concat("Noted: ", place));
    }
    return null;
  }

  @USSD("terms")
  MezUssdMenu terms(int menu, int selection, json arguments) {
    string typed = arguments.jsonGet("request");
    if (menu == 1) { return menuOf(2, typed); }
    MezUssdMenu question = menuOf(1, "${'Terms apply. '.repeat(12)}How much?");
    question.isFreeText = true;
    return question;
  }

  @USSD("hours")
  MezUssdMenu hours(int menu, int selection) { return menuOf(1, "Open at six"); }`;

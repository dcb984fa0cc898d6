/** A ferry company that uses each thing for which the console has a page. */
export const ferry = {
  'helium.json': JSON.stringify({
    name: 'Lake Ferry',
    apiName: 'ferry',
    payments: { sandbox: { outcome: 'Instructed' } },
  }),
  'web-app/lang/en.lang': [
    'needed = It is needed.',
    'echo = You said {Desk:heard}',
    'subject = Your <b>crossing</b>',
    'body = Sail at noon.',
    'home = The bridge',
  ].join('\n'),
  'web-app/views/Home.vxml': `
    <ui xmlns="http://uiprogram.mezzanine.com/View">
      <view label="home" unit="Desk">
        <menuitem label="home"><userRole>Captain</userRole><userRole>Deck hand</userRole></menuitem>
      </view>
    </ui>`,
  'Model.mez': `
    enum DECK { Upper, Lower }
    validator required { notnull(); }
    validator code { notnull(); regex("^[0-9]{4}$"); }
    @Role("Captain") persistent object Captain { string name; }
    @Role("Deck hand") persistent object Hand {
      @required("needed") string name;
      @required("needed") string cellNumber;
      @required("needed") string email;
      int shifts;
    }
    @Role("Inspector") persistent object Inspector { @code("needed") string badge; }
    persistent object Boat { string name; int seats; DECK deck; blob plan; @ManyToOne Boat tender; }
    persistent object Pier { string name; @ManyToMany Boat boats via piers; }
    persistent object Passenger { string mobileNumber; @ManyToOne Boat boat via passengers; }
    object Timetable { string note; }`,
  'Desk.mez': `
    unit Desk;
    string heard;
    @InviteUser Captain inviteCaptain() {
      Captain captain = Captain:new(); captain.name = "Invited"; return captain;
    }
    Passenger passenger(string number) {
      Passenger p = Passenger:new(); p.mobileNumber = number; p.save(); return p;
    }
    @ReceiveSms("desk") void receive(string sender, string text) {
      if (text == "sink") { throw "It sank"; }
      heard = text;
      Mez:sms(passenger(sender), "mobileNumber", "echo");
    }
    @ReceiveSms("bridge") void order(Captain captain, string text) { Mez:log(text); }
    @Scheduled("0 3 1 1 *") void sweep() { Mez:log("Swept the deck"); }
    @Scheduled("0 4 1 1 *") void bail() { throw "No bucket"; }
    @POST("mail") void mail() { Mez:email("crew@example.org", "subject", "subject", "body"); }
    @POST("refunds/{amount}") uuid refund(int amount) {
      Passenger payer = passenger("254700000001");
      return payer.pay(passenger("254700000002"), "KES", amount);
    }
    @POST("boats") Boat launch(Boat boat) { boat.save(); return boat; }
    @GET("it's/{word}") string say(string word, int times) { Mez:log(word); return word; }
    @USSD("book") MezUssdMenu book(int menu, int selection, json given) {
      MezUssdMenu next = MezUssdMenu:new();
      next.menuId = menu + 1;
      if (menu == 0) {
        next.headerText = "Lake Ferry";
        MezUssdMenuOption option = MezUssdMenuOption:new();
        option.order = 1; option.text = "Book seats";
        next.menuOptions.append(option);
      } else if (menu == 1) {
        next.headerText = "How many?"; next.isFreeText = true;
      } else {
        string seats = given.jsonGet("request");
        if (seats == "13") { throw "Unlucky"; }
        next.headerText = Strings:concat("Booked ", seats);
      }
      return next;
    }`,
};
